#include "plumbline.h"

enum { AT_VERSION = 2, AT_MODEL, AT_FRAME, AT_THERMAL, AT_SETS, AT_SERIAL_BYTES, AT_AXES, AT_RESERVED = 11, HEADER_BYTES };
enum { PER_G, GRAVITY, ZERO, MIN_C = 5, MAX_C, KNOTS }; /* Places among the floats that follow the header. */
enum { NOT_THERMAL, LINEAR, PIECEWISE, QUADRATIC };
enum { CUBIC15 = 3, MODELS = 8, FRAMES = 3, MAX_KNOTS = 8, OFFSET_AT = 9, CUBIC_AT = 12, CRC_BYTES = 4 };

#define REFERENCE_C 25.0f

/* NED, Android and Windows, as signed permutations of the product's axes. */
static const int8_t FRAME_AXES[FRAMES][3] = {{1, 2, 3}, {-2, -1, 3}, {2, 1, -3}};

static uint32_t word_at(const uint8_t *p) {
  return (uint32_t)p[0] | (uint32_t)p[1] << 8 | (uint32_t)p[2] << 16 | (uint32_t)p[3] << 24;
}

/* Byte by byte, so that neither alignment nor the processor's byte order matters. */
static float float_at(const uint8_t *floats, size_t index) {
  union { uint32_t word; float value; } both;
  both.word = word_at(floats + 4 * index);
  return both.value;
}

static uint32_t crc32_of(const uint8_t *bytes, size_t size) {
  uint32_t crc = 0xFFFFFFFFu;
  while (size--) {
    crc ^= *bytes++;
    for (int bit = 0; bit < 8; bit++) crc = crc & 1u ? (crc >> 1) ^ 0xEDB88320u : crc >> 1;
  }
  return ~crc;
}

static int signed_byte(uint8_t byte) { return byte < 128 ? byte : byte - 256; }

static float pick(const float v[3], int axis) { return axis < 0 ? -v[-axis - 1] : v[axis - 1]; }

static int header_is_valid(const uint8_t *bytes) {
  const int thermal = bytes[AT_THERMAL], sets = bytes[AT_SETS];
  int channels = 0;
  for (int i = 0; i < 3; i++) {
    const int axis = signed_byte(bytes[AT_AXES + i]);
    if (axis >= -3 && axis <= 3) channels |= 1 << (axis < 0 ? -axis : axis);
  }
  if (channels != 0x0E || bytes[AT_MODEL] >= MODELS || bytes[AT_FRAME] >= FRAMES || thermal > QUADRATIC) return 0;
  if (bytes[AT_RESERVED] != 0 || bytes[AT_SERIAL_BYTES] < 1 || bytes[AT_SERIAL_BYTES] > 32) return 0;
  return thermal == PIECEWISE ? sets >= 2 && sets <= MAX_KNOTS : sets == (thermal == QUADRATIC ? 3 : thermal + 1);
}

static int floats_are_valid(const uint8_t *floats, size_t count, int thermal, size_t knots) {
  for (size_t i = 0; i < count; i++) {
    if ((word_at(floats + 4 * i) & 0x7F800000u) == 0x7F800000u) return 0; /* Infinite, or not a number. */
  }
  for (size_t i = 1; i < knots; i++) {
    if (float_at(floats, KNOTS + i) <= float_at(floats, KNOTS + i - 1)) return 0;
  }
  if (thermal && float_at(floats, MIN_C) >= float_at(floats, MAX_C)) return 0;
  return float_at(floats, PER_G) > 0 && float_at(floats, GRAVITY) > 0;
}

plumbline_status plumbline_open(plumbline_block *block, const uint8_t *bytes, size_t size, const char *serial) {
  if (size < HEADER_BYTES || bytes[0] != 'P' || bytes[1] != 'L') return PLUMBLINE_MISSING;
  if (bytes[AT_VERSION] != 1) return PLUMBLINE_UNKNOWN_VERSION;
  if (!header_is_valid(bytes)) return PLUMBLINE_DAMAGED;

  const int thermal = bytes[AT_THERMAL];
  const uint8_t set_size = bytes[AT_MODEL] == CUBIC15 ? 15 : 12, length = bytes[AT_SERIAL_BYTES];
  const size_t knots = thermal == PIECEWISE ? bytes[AT_SETS] : 0;
  const size_t leading = thermal ? KNOTS + knots : MIN_C;
  const size_t count = leading + (size_t)set_size * bytes[AT_SETS];
  const size_t crc_at = HEADER_BYTES + 4 * count + length + length % 2u;
  const uint8_t *floats = bytes + HEADER_BYTES;
  if (size < crc_at + CRC_BYTES || word_at(bytes + crc_at) != crc32_of(bytes, crc_at)) return PLUMBLINE_DAMAGED;
  if (!floats_are_valid(floats, count, thermal, knots)) return PLUMBLINE_DAMAGED;

  const uint8_t *own = floats + 4 * count;
  if (length % 2u && own[length] != 0) return PLUMBLINE_DAMAGED;
  for (size_t i = 0; i < length; i++) {
    if (own[i] < 0x20 || own[i] > 0x7E) return PLUMBLINE_DAMAGED;
    if (serial && (uint8_t)serial[i] != own[i]) return PLUMBLINE_WRONG_SERIAL;
  }
  if (serial && serial[length] != '\0') return PLUMBLINE_WRONG_SERIAL;

  block->bytes = bytes;
  block->coefficients = floats + 4 * leading;
  block->serial = (const char *)own;
  block->serial_length = length;
  block->set_size = set_size;
  block->gravity_m_per_s2 = float_at(floats, GRAVITY);
  return PLUMBLINE_OK;
}

plumbline_status plumbline_open_next(plumbline_block *next, const plumbline_block *first, size_t size) {
  const size_t length = first->serial_length;
  const size_t used = (size_t)((const uint8_t *)first->serial - first->bytes) + length + length % 2u + CRC_BYTES;
  char serial[33];
  for (size_t i = 0; i < length; i++) serial[i] = first->serial[i];
  serial[length] = '\0';
  return size < used ? PLUMBLINE_MISSING : plumbline_open(next, first->bytes + used, size - used, serial);
}

static float coefficient(const plumbline_block *block, size_t index, float temperature_c) {
  const uint8_t *floats = block->bytes + HEADER_BYTES;
  const size_t sets = block->bytes[AT_SETS], size = block->set_size;
  float value = 0;
  if (sets == 1) return float_at(block->coefficients, index);
  if (block->bytes[AT_THERMAL] == PIECEWISE) {
    size_t upper = 1;
    while (upper < sets - 1 && temperature_c > float_at(floats, KNOTS + upper)) upper++;
    const float from_c = float_at(floats, KNOTS + upper - 1), to_c = float_at(floats, KNOTS + upper);
    const float from = float_at(block->coefficients, (upper - 1) * size + index);
    const float to = float_at(block->coefficients, upper * size + index);
    return from + (to - from) * (temperature_c - from_c) / (to_c - from_c);
  }
  for (size_t set = sets; set--;) value = value * (temperature_c - REFERENCE_C) + float_at(block->coefficients, set * size + index);
  return value;
}

int plumbline_apply(const plumbline_block *block, const float reading[3], float temperature_c, float g[3]) {
  const uint8_t *floats = block->bytes + HEADER_BYTES;
  float scaled[3], u[3], product[3];
  int clamped = 0;
  if (block->bytes[AT_THERMAL]) {
    const float min_c = float_at(floats, MIN_C), max_c = float_at(floats, MAX_C);
    clamped = !(temperature_c >= min_c && temperature_c <= max_c);
    if (clamped) temperature_c = temperature_c > max_c ? max_c : min_c;
  }
  for (size_t i = 0; i < 3; i++) scaled[i] = (reading[i] - float_at(floats, ZERO + i)) / float_at(floats, PER_G);
  for (size_t i = 0; i < 3; i++) u[i] = pick(scaled, signed_byte(block->bytes[AT_AXES + i]));
  for (size_t i = 0; i < 3; i++) {
    product[i] = coefficient(block, OFFSET_AT + i, temperature_c);
    for (size_t j = 0; j < 3; j++) product[i] += coefficient(block, 3 * i + j, temperature_c) * u[j];
    if (block->set_size > CUBIC_AT) product[i] += coefficient(block, CUBIC_AT + i, temperature_c) * u[i] * u[i] * u[i];
  }
  for (size_t i = 0; i < 3; i++) g[i] = pick(product, FRAME_AXES[block->bytes[AT_FRAME]][i]);
  return clamped;
}
