import type { ReactNode } from 'react';
import type { z } from 'zod';
import type { DescribedSettings } from '@/hardware/sensors/described/settings';
import type { StoredDescription } from '@/lib/records/sensors/find';
import { options } from '../ui/layout';
import { Remarks, remarksUnder, Setting, type Remark } from './setting';
import { DescribedFields, JsonField } from './special-fields';
import { helpOf, labelOf } from './words';

const DESCRIBED = 'described: LSM6DSO, ICM-42688-P, LIS2DW12 and others, or your own';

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
  remarks: Remark[];
  /** The card around it has the same title. */
  untitled?: boolean;
}

const AS_JSON = /^(layout|\w+\.options|store\.(id|read|write|save|lock|locked))$/;

export const partsOf = (schema: Schema): [string, Schema][] =>
  Object.entries(schema.properties ?? {}) as [string, Schema][];
const isRecord = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

export const kindsIn = (schema: Schema): Schema[] =>
  ((schema.oneOf ?? schema.anyOf) as Schema[] | undefined)?.flatMap(kindsIn) ?? [schema];

/** What tells one kind of a union from the others. */
export const kindOf = (schema: Schema): string =>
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
  if (Array.isArray(value)) return schema.type === 'array';
  const tag = partsOf(schema).find(([key, part]) => 'const' in part || key === 'part');
  return (
    schema.type === 'object' && (!tag || (tag[1].enum ?? [tag[1].const]).some((allowed) => allowed === value[tag[0]]))
  );
}

export function SchemaFields(props: Props): ReactNode {
  const { schema, path, label, value, onChange, remarks } = props;
  const about = { label, help: helpOf(path) ?? schema.description, remarks: remarksUnder(remarks, path) };
  const types = kindsIn(schema)
    .flatMap(({ type }) => type)
    .join();
  if (AS_JSON.test(path.join('.')) || types === 'string,null')
    return <JsonField {...about} value={value} onChange={onChange} />;
  const optionalNumber = types === 'number,null' || types === 'integer,null';
  if (!optionalNumber && (schema.oneOf ?? schema.anyOf)) return <Choice {...props} kinds={kindsIn(schema)} />;
  if (schema.type === 'null' || 'const' in schema) return null;
  if (schema.type === 'object' || schema.type === 'array') return <Group {...props} />;
  const { enum: allowed, type } = schema;
  return (
    <Setting {...about} wide={path.join() === 'description'}>
      {(marks) =>
        allowed ? (
          <select
            {...marks}
            value={String(value)}
            onChange={({ target }) => onChange(allowed.find((one) => String(one) === target.value))}
          >
            {options(allowed.map(String))}
          </select>
        ) : type === 'boolean' ? (
          <input
            {...marks}
            type="checkbox"
            checked={value === true}
            onChange={({ target }) => onChange(target.checked)}
          />
        ) : type === 'string' ? (
          <input {...marks} value={String(value)} onChange={({ target }) => onChange(target.value)} />
        ) : (
          <input
            {...marks}
            type="number"
            step={type === 'integer' ? 1 : 'any'}
            value={value === null || Number.isNaN(value) ? '' : Number(value)}
            onChange={({ target }) => onChange(optionalNumber && target.value === '' ? null : target.valueAsNumber)}
          />
        )
      }
    </Setting>
  );
}

function Group({ children, ...props }: Props & { children?: ReactNode }): ReactNode {
  const { schema, path, label, value, onChange, remarks, untitled, descriptions } = props;
  const record = isRecord(value) ? value : {};
  const isDescribed = record.part === 'described';
  // A set of poses has angles of its own only if it says so.
  const isIdle = (key: string): boolean => key === 'angles' && record.set !== 'own' && String(record.angles) === '';
  const fields = partsOf(schema)
    .filter(([key]) => !isIdle(key))
    .map(([key, part]) => (
      <SchemaFields
        {...props}
        key={key}
        schema={part}
        path={[...path, key]}
        label={labelOf([...path, key])}
        value={record[key]}
        untitled={false}
        onChange={(changed) => onChange({ ...record, [key]: changed })}
      />
    ));
  const isItem = /^\d+$/.test(path.at(-1) ?? '');
  const help = !untitled && !isItem && (helpOf(path) ?? schema.description);
  return (
    <fieldset className={untitled ? 'settings untitled' : isItem || schema.prefixItems ? 'settings small' : 'settings'}>
      <legend className={untitled ? 'unseen' : undefined}>{label}</legend>
      {help && <small className="muted">{help}</small>}
      {children}
      {isDescribed ? (
        <DescribedFields value={record as DescribedSettings} descriptions={descriptions} onChange={onChange} />
      ) : schema.type === 'array' ? (
        <Items {...props} />
      ) : (
        fields
      )}
      <Remarks
        remarks={isDescribed ? remarksUnder(remarks, path) : remarks.filter((one) => one.path === path.join('.'))}
      />
    </fieldset>
  );
}

function Choice({ kinds, ...props }: Props & { kinds: Schema[] }): ReactNode {
  const { schema, path, value, onChange, exampleOf } = props;
  const current = kinds.find((kind) => fits(kind, value)) ?? kinds[0];
  const choose = (name: string): void =>
    onChange(exampleOf(path, (example) => kinds.some((kind) => kindOf(kind) === name && fits(kind, example))));
  return (
    <Group {...props} schema={{ ...current, description: schema.description }}>
      {kinds.length > 1 && (
        <Setting label={kinds.length === 2 && kinds.some(({ type }) => type === 'null') ? 'Used' : 'Type'}>
          {(marks) => (
            <select {...marks} value={kindOf(current)} onChange={({ target }) => choose(target.value)}>
              {kinds.map((kind) => (
                <option key={kindOf(kind)} value={kindOf(kind)}>
                  {kindOf(kind) === 'described' ? DESCRIBED : titleOf(kind)}
                </option>
              ))}
            </select>
          )}
        </Setting>
      )}
    </Group>
  );
}

function Items({ schema, path, value, onChange, ...rest }: Props): ReactNode {
  const items = value as unknown[];
  const firstItem = (): unknown =>
    (rest.exampleOf(path, (example) => Array.isArray(example) && example.length > 0) as unknown[])[0];
  const fixed = schema.prefixItems as Schema[] | undefined;
  const names = fixed && (fixed.length === 2 ? ['Low', 'High'] : ['x', 'y', 'z']);
  return (
    <>
      {items.map((item, i) => (
        <SchemaFields
          {...rest}
          key={i}
          schema={fixed?.[i] ?? (schema.items as Schema)}
          path={[...path, `${i}`]}
          label={names?.[i] ?? `${i + 1}`}
          value={item}
          untitled={false}
          onChange={(changed) => onChange(items.with(i, changed))}
        />
      ))}
      {!fixed && (
        <span className="row">
          <button
            type="button"
            disabled={items.length === schema.maxItems}
            onClick={() => onChange([...items, items.at(-1) ?? firstItem()])}
          >
            Add
          </button>
          <button
            type="button"
            disabled={items.length === (schema.minItems ?? 0)}
            onClick={() => onChange(items.slice(0, -1))}
          >
            Remove the last
          </button>
        </span>
      )}
    </>
  );
}
