/* Checks, decodes and applies a Plumbline block. C99; no heap and no library calls. docs/block-format.md has the bytes. */
#ifndef PLUMBLINE_H
#define PLUMBLINE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
  PLUMBLINE_OK,
  PLUMBLINE_MISSING, /* The memory is blank, or holds something else. */
  PLUMBLINE_UNKNOWN_VERSION,
  PLUMBLINE_DAMAGED, /* Cut short, a wrong CRC, or a value that is not valid. */
  PLUMBLINE_WRONG_SERIAL
} plumbline_status;

/* It points into the bytes that it was opened from, so keep them. */
typedef struct {
  const uint8_t *bytes;
  const uint8_t *coefficients;
  const char *serial; /* Not terminated. */
  uint8_t serial_length;
  uint8_t set_size;
  float gravity_m_per_s2; /* What 1 g was worth at the station. */
} plumbline_block;

/* `size` may be more than the block's. With a `serial`, a block that was made for another unit is refused. */
plumbline_status plumbline_open(plumbline_block *block, const uint8_t *bytes, size_t size, const char *serial);

/*
 * Opens the block that follows `first` in the same `size` bytes: a gyroscope's or a compass's. It must be the same unit's.
 * plumbline_apply() then turns a gyroscope's raw reading into rad/s.
 */
plumbline_status plumbline_open_next(plumbline_block *next, const plumbline_block *first, size_t size);

/*
 * Turns a raw reading, in the chip's own counts and axes, into g in the block's frame. Only a thermal block uses the
 * temperature. Returns 1 if that was outside the calibrated range and was clamped to it, and 0 otherwise.
 */
int plumbline_apply(const plumbline_block *block, const float reading[3], float temperature_c, float g[3]);

#ifdef __cplusplus
}
#endif

#endif
