import { countOf, FIELD_TYPES, hasBias, layoutSize, placed, type LayoutField } from '../calibration/layout/layout';
import { PlumblineError } from '../core/errors';
import type { AnyRecipe } from '../recipes/recipe';

function meaningOf(field: LayoutField): string {
  if ('value' in field) return `always ${field.value}`;
  if ('from' in field) return `${field.holds} of the bytes from ${field.from} up to this field`;
  if (field.holds === 'serial') return 'the serial, filled up with zeros; not terminated if it is full';
  const { holds, axis, scale, set } = field;
  return [
    holds === 'matrix' ? 'matrix, row by row' : holds,
    axis,
    set > 0 && `times (T - 25) to the power ${set}`,
    scale !== 1 && `divide by ${scale}`,
  ]
    .filter(Boolean)
    .join('; ');
}

const isWide = ({ type }: LayoutField): boolean => FIELD_TYPES[type].bytes > 1;

function memberOf(field: LayoutField, asBytes: boolean): string {
  const { c, bytes } = FIELD_TYPES[field.type];
  const count = countOf(field) > 1 || field.type === 'char' ? `[${countOf(field)}]` : '';
  return asBytes && isWide(field) ? `uint8_t ${field.name}${count}[${bytes}]` : `${c} ${field.name}${count}`;
}

/** Puts a big-endian member together in whatever order the machine has. */
function readerOf(struct: string, field: LayoutField): string {
  const { c, bytes } = FIELD_TYPES[field.type];
  const many = countOf(field) > 1;
  const whole = `uint${8 * bytes}_t`;
  return `static inline ${c} ${struct}_${field.name}(const ${struct} *from${many ? ', int index' : ''}) {
  union { ${whole} bits; ${c} value; } as = {0};
  for (int i = 0; i < ${bytes}; i++) as.bits = (${whole})(as.bits << 8 | from->${field.name}${many ? '[index]' : ''}[i]);
  return as.value;
}
`;
}

/** A header with the struct of a recipe's layout. Only names that the schema has held to C's rules go into it. */
export function toCStruct(recipe: AnyRecipe): string {
  const layout = recipe.kind === 'accelerometer' ? recipe.layout : null;
  if (!layout || recipe.kind !== 'accelerometer')
    throw new PlumblineError(
      'not-found',
      `The recipe ${recipe.name} has no layout. Its units get Plumbline's own block, which firmware/plumbline.c reads.`,
    );
  const { name, byteOrder, readingUnit, resultUnit, resultAxes } = layout;
  // Most controllers are little-endian, and would misread a member of a number's own type.
  const big = byteOrder === 'big';
  const members = placed(layout).map(
    ({ field, at }) => `  ${memberOf(field, big)}; /* At ${at}: ${meaningOf(field)}. */`,
  );
  const readers = big ? layout.fields.filter(isWide).map((field) => `\n${readerOf(name, field)}`) : [];
  const guard = `PLUMBLINE_LAYOUT_${name.toUpperCase()}_H`;
  return `/* What the recipe ${recipe.name} writes, ${byteOrder}-endian. Exported by Plumbline. C99.
   result = ${hasBias(layout) ? 'matrix * (reading - bias)' : 'matrix * reading + offset'}
   The reading is in ${readingUnit} and the chip's axes. The result is in ${resultUnit} and ${resultAxes === 'chip' ? 'the same axes' : `the ${recipe.frame} frame`}. */
#ifndef ${guard}
#define ${guard}

#include <stdint.h>

#pragma pack(push, 1)
typedef struct {
${members.join('\n')}
} ${name};
#pragma pack(pop)

typedef char ${name}_has_no_gaps[sizeof(${name}) == ${layoutSize(layout)} ? 1 : -1];
${readers.join('')}
#endif
`;
}
