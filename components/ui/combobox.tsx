import { useCombobox } from 'downshift';
import type { ReactNode } from 'react';

interface Props<Item> {
  label: string;
  placeholder?: string;
  text: string;
  type(text: string): void;
  items: Item[];
  show(item: Item): ReactNode;
  choose(item: Item): void;
  /** Said in place of an empty list. */
  nothing: string | null;
  /** The list is always shown. */
  open?: boolean;
}

/** A box to type in, over a list to choose from. Enter takes the first. */
export function Combobox<Item>(props: Props<Item>): ReactNode {
  const { label, placeholder, text, type, items, show, choose, nothing, open } = props;
  const { isOpen, highlightedIndex, getLabelProps, getInputProps, getMenuProps, getItemProps } = useCombobox<Item>({
    items,
    inputValue: text,
    selectedItem: null,
    defaultHighlightedIndex: 0,
    ...(open && { isOpen: true }),
    itemToString: () => '',
    // Leaving the box chooses nothing.
    stateReducer: (state, { type: action, changes }) =>
      action === useCombobox.stateChangeTypes.InputBlur ? { ...state, isOpen: false } : changes,
    onSelectedItemChange: ({ selectedItem }) => selectedItem !== null && choose(selectedItem),
  });
  return (
    <div className="combobox">
      <label className="unseen" {...getLabelProps()}>
        {label}
      </label>
      <input {...getInputProps({ placeholder, maxLength: 64, onChange: (event) => type(event.currentTarget.value) })} />
      <div className="choices" hidden={!isOpen || (items.length === 0 && !nothing)}>
        <ul {...getMenuProps({ tabIndex: 0, hidden: items.length === 0 })}>
          {items.map((item, index) => (
            <li key={index} data-highlighted={index === highlightedIndex} {...getItemProps({ item, index })}>
              {show(item)}
            </li>
          ))}
        </ul>
        {items.length === 0 && <p role="status">{nothing}</p>}
      </div>
    </div>
  );
}
