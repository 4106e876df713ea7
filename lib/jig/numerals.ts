type Point = [x: number, y: number];

/** The seven bars of a digit that is 1 high, each by its two ends: clockwise from the top, and then the middle. */
const BARS: [Point, Point][] = [
  [
    [-0.2, 0.5],
    [0.2, 0.5],
  ],
  [
    [0.2, 0],
    [0.2, 0.5],
  ],
  [
    [0.2, -0.5],
    [0.2, 0],
  ],
  [
    [-0.2, -0.5],
    [0.2, -0.5],
  ],
  [
    [-0.2, -0.5],
    [-0.2, 0],
  ],
  [
    [-0.2, 0],
    [-0.2, 0.5],
  ],
  [
    [-0.2, 0],
    [0.2, 0],
  ],
];
const LIT = ['012345', '12', '01346', '01236', '1256', '02356', '023456', '012', '0123456', '012356'];
const LETTER_C = '0345';
const HALF_STROKE = 0.07;
const ADVANCE = 0.68;

/** Digits and the letter C as rectangles about the origin. The line under them tells 6 from 9. */
export function strokesOf(text: string, heightMm: number): Point[][] {
  const half = (ADVANCE * (text.length - 1)) / 2;
  const bars = [...text].flatMap((sign, i) => {
    const shift = ADVANCE * i - half - (sign === '1' ? 0.2 : 0);
    return [...(LIT[Number(sign)] ?? LETTER_C)].map((bar) => BARS[Number(bar)].map(([x, y]): Point => [x + shift, y]));
  });
  const line: Point[] = [
    [-half - 0.2, -0.75],
    [half + 0.2, -0.75],
  ];
  const size = heightMm / Math.max(1, text.length / 2);
  return [...bars, line].map(([[left, bottom], [right, top]]) =>
    [
      [left - HALF_STROKE, bottom - HALF_STROKE],
      [right + HALF_STROKE, bottom - HALF_STROKE],
      [right + HALF_STROKE, top + HALF_STROKE],
      [left - HALF_STROKE, top + HALF_STROKE],
    ].map(([x, y]): Point => [x * size, y * size]),
  );
}
