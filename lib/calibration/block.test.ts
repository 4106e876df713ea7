import crc32 from 'crc/calculators/crc32';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyCalibration } from '@/test/calibrations';
import { decodeBlock, encodeBlock, findBlock } from './block';
import { applyCalibration } from './calibration';
import { distance } from './maths/vector';

const anySerial = fc.stringMatching(/^[A-Za-z0-9-]{1,32}$/);

test('a block keeps its serial, model and frame, and costs under 0.01 mg', () => {
  fc.assert(
    fc.property(anyCalibration, anySerial, ({ calibration, reading, temperatureC }, serial) => {
      const decoded = decodeBlock(Uint8Array.from([...encodeBlock(serial, calibration), 0xff, 0xff]));
      expect(decoded).toMatchObject({ serial, calibration: { model: calibration.model, frame: calibration.frame } });
      const [before, after] = [calibration, decoded.calibration].map(
        (one) => applyCalibration(one, reading, temperatureC).g,
      );
      expect(1000 * distance(before, after)).toBeLessThan(0.01);
    }),
    { numRuns: 500 },
  );
});

test('a flipped bit or a half-written block is never taken for a good one', () => {
  fc.assert(
    fc.property(anyCalibration, fc.nat(), ({ calibration }, place) => {
      const bytes = encodeBlock('U-1', calibration);
      const at = place % bytes.length;
      expect(findBlock(bytes.with(at, bytes[at] ^ (1 << (place % 8))))).toBeNull();
      expect(findBlock(bytes.subarray(0, at))).toBeNull();
      expect(findBlock(bytes.map((byte, i) => (i < Math.min(at, bytes.length - 8) ? byte : 0xff)))).toBeNull();
    }),
    { numRuns: 500 },
  );
});

test('any bytes with a right CRC are refused, or decode to what encodes back to them', () => {
  fc.assert(
    fc.property(
      anyCalibration,
      fc.array(fc.tuple(fc.oneof(fc.nat(40), fc.nat()), fc.nat(255)), { maxLength: 4 }),
      ({ calibration }, edits) => {
        const bytes = encodeBlock('U-12', calibration);
        for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
        new DataView(bytes.buffer).setUint32(bytes.length - 4, crc32(bytes.subarray(0, -4)), true);
        let block;
        try {
          block = decodeBlock(bytes);
        } catch (error) {
          return void expect(error.code).toBe('bad-block');
        }
        expect(encodeBlock(block.serial, block.calibration)).toEqual(bytes);
      },
    ),
    { numRuns: 1000 },
  );
});

test('version 1, as locked units hold it, still reads', () => {
  const bytes = Buffer.from(
    '504c010200000103ff0203000000804500001c410000000000000000000000000000803f0000000000000000000000000000c03f0000000000000000000000000000003f0000803e000000be00000000552d3100ca16a96d',
    'hex',
  );
  expect(decodeBlock(bytes)).toMatchObject({
    serial: 'U-1',
    calibration: {
      model: 'linear12',
      frame: 'ned',
      thermal: null,
      scaling: { zero: [0, 0, 0], perG: 4096, axes: [-1, 2, 3] },
      gravityMPerS2: 9.75,
      coefficients: [1, 0, 0, 0, 1.5, 0, 0, 0, 0.5, 0.25, -0.125, 0],
    },
  });
});
