import type { ReactNode } from 'react';
import type { z } from 'zod';
import type { DescribedSettings } from '@/hardware/sensors/described/settings';
import { capitalise } from '@/lib/language/voice';
import type { StoredDescription } from '@/lib/records/sensors/find';
import { Field, options } from '../ui/layout';
import { DescribedFields, JsonField } from './special-fields';

// A form drawn from the recipe's own schema, so that a new setting needs no new form code.

export type Schema = z.core.JSONSchema.JSONSchema;

interface Props {
  schema: Schema;
  path: string[];
  label: string;
  value: unknown;
  onChange(value: unknown): void;
  /** A sensible value for a part that is switched on, or switched to another kind. */
  exampleOf(path: string[], fits: (value: unknown) => boolean): unknown;
  descriptions: StoredDescription[];
}

const UNITS: [RegExp, string][] = [
  [/MgPerC$/, 'mg/°C'],
  [/PercentPerC$/, '%/°C'],
  [/Mg$/, 'mg'],
  [/Deg$/, '°'],
  [/Percent$/, '%'],
  [/Ut$/, 'µT'],
  [/Hz$/, 'Hz'],
  [/Seconds$/, 's'],
  [/C$/, '°C'],
  [/(?<!^per)G$/, 'g'],
];

const AS_JSON = /^(layout|\w+\.options|store\.(id|read|write|save|lock|locked))$/;

function labelOf(key: string): string {
  if (key === key.toUpperCase()) return key;
  const [suffix, unit] = UNITS.find(([pattern]) => pattern.test(key)) ?? [/$^/, ''];
  return (
    capitalise(key.replace(suffix, '').replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)) +
    (unit && `, ${unit}`)
  );
}

const partsOf = (schema: Schema): [string, Schema][] => Object.entries(schema.properties ?? {}) as [string, Schema][];
const isRecord = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

const kindsIn = (schema: Schema): Schema[] =>
  ((schema.oneOf ?? schema.anyOf) as Schema[] | undefined)?.flatMap(kindsIn) ?? [schema];

/** What tells one kind of a union from the others. */
const kindOf = (schema: Schema): string =>
  schema.type === 'null'
    ? 'none'
    : String(
        partsOf(schema).find(([, part]) => 'const' in part)?.[1].const ??
          partsOf(schema).find(([key]) => key === 'part')?.[1].enum?.[0] ??
          'yes',
      );

/** A family of parts is named by its members. */
function titleOf(schema: Schema): string {
  const parts = partsOf(schema).find(([key]) => key === 'part')?.[1].enum ?? [kindOf(schema)];
  return parts.length > 4 ? `${parts[0]} to ${parts.at(-1)}` : parts.join(', ');
}

function fits(schema: Schema, value: unknown): boolean {
  if (!isRecord(value)) return schema.type === 'null' && value === null;
  const tag = partsOf(schema).find(([key, part]) => 'const' in part || key === 'part');
  return (
    schema.type === 'object' && (!tag || (tag[1].enum ?? [tag[1].const]).some((allowed) => allowed === value[tag[0]]))
  );
}

export function SchemaFields(props: Props): ReactNode {
  const { schema, label, value, onChange } = props;
  if (AS_JSON.test(props.path.join('.'))) return <JsonField label={label} value={value} onChange={onChange} />;
  const types = kindsIn(schema)
    .flatMap(({ type }) => type)
    .join();
  const optionalNumber = types === 'number,null' || types === 'integer,null';
  if (types === 'string,null') return <JsonField label={label} value={value} onChange={onChange} />;
  if (!optionalNumber && (schema.oneOf ?? schema.anyOf)) return <Choice {...props} kinds={kindsIn(schema)} />;
  if (schema.type === 'null') return null;
  if (schema.type === 'object') return <Group {...props} />;
  if (schema.type === 'array') return <List {...props} />;
  if ('const' in schema)
    return (
      props.path.at(-1) === 'part' && (
        <Field label={label}>
          <input readOnly size={10} value={String(value)} />
        </Field>
      )
    );
  const { enum: allowed, type } = schema;
  return (
    <Field label={label} hint={schema.description}>
      {allowed ? (
        <select
          value={String(value)}
          onChange={({ target }) => onChange(allowed.find((one) => String(one) === target.value))}
        >
          {options(allowed.map(String))}
        </select>
      ) : type === 'boolean' ? (
        <input type="checkbox" checked={value === true} onChange={({ target }) => onChange(target.checked)} />
      ) : type === 'string' ? (
        <input
          value={String(value)}
          size={Math.min(60, Math.max(10, (schema.maxLength ?? 0) / 3))}
          onChange={({ target }) => onChange(target.value)}
        />
      ) : (
        <input
          type="number"
          step={type === 'integer' ? 1 : 'any'}
          required={!optionalNumber}
          value={value === null || Number.isNaN(value) ? '' : Number(value)}
          onChange={({ target }) => onChange(optionalNumber && target.value === '' ? null : target.valueAsNumber)}
        />
      )}
    </Field>
  );
}

function Group({
  schema,
  path,
  label,
  value,
  onChange,
  exampleOf,
  descriptions,
  children,
}: Props & { children?: ReactNode }): ReactNode {
  const record = isRecord(value) ? value : {};
  const fields = partsOf(schema).map(([key, part]) => (
    <SchemaFields
      key={key}
      schema={part}
      path={[...path, key]}
      label={labelOf(key)}
      value={record[key]}
      exampleOf={exampleOf}
      descriptions={descriptions}
      onChange={(changed) => onChange({ ...record, [key]: changed })}
    />
  ));
  return (
    <fieldset className="row">
      <legend>{label}</legend>
      {children}
      {record.part === 'described' ? (
        <DescribedFields value={record as DescribedSettings} descriptions={descriptions} onChange={onChange} />
      ) : (
        fields
      )}
    </fieldset>
  );
}

function Choice({ kinds, ...props }: Props & { kinds: Schema[] }): ReactNode {
  const { path, value, onChange, exampleOf } = props;
  const current = kinds.find((kind) => fits(kind, value)) ?? kinds[0];
  const choose = (name: string): void =>
    onChange(exampleOf(path, (example) => kinds.some((kind) => kindOf(kind) === name && fits(kind, example))));
  return (
    <Group {...props} schema={current}>
      {kinds.length > 1 && (
        <Field label={kinds.length === 2 && kinds.some(({ type }) => type === 'null') ? 'Used' : 'Type'}>
          <select value={kindOf(current)} onChange={({ target }) => choose(target.value)}>
            {kinds.map((kind) => (
              <option key={kindOf(kind)} value={kindOf(kind)}>
                {titleOf(kind)}
              </option>
            ))}
          </select>
        </Field>
      )}
    </Group>
  );
}

function List({ schema, label, value, onChange, ...rest }: Props): ReactNode {
  const items = value as unknown[];
  const firstItem = (): unknown =>
    (rest.exampleOf(rest.path, (example) => Array.isArray(example) && example.length > 0) as unknown[])[0];
  const pair = schema.prefixItems as Schema[] | undefined;
  return (
    <fieldset className="row">
      <legend>{label}</legend>
      {items.map((item, i) => (
        <SchemaFields
          key={i}
          {...rest}
          schema={pair?.[i] ?? (schema.items as Schema)}
          label={pair ? ['Low', 'High'][i] : `${i + 1}`}
          value={item}
          onChange={(changed) => onChange(items.with(i, changed))}
        />
      ))}
      {!pair && (
        <>
          <button
            type="button"
            disabled={items.length === schema.maxItems}
            onClick={() => onChange([...items, items.at(-1) ?? firstItem()])}
          >
            Add
          </button>
          <button
            type="button"
            disabled={items.length === schema.minItems}
            onClick={() => onChange(items.slice(0, -1))}
          >
            Remove the last
          </button>
        </>
      )}
    </fieldset>
  );
}
