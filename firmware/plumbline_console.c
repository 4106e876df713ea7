#include "plumbline_console.h"

#define MOST_BYTES 32u
#define CRC_START 0xFFFFu
/* The star and four digits. */
#define CRC_LENGTH 5u

typedef struct {
  char text[128];
  size_t length;
} answer;

static uint16_t crc_add(uint16_t crc, uint8_t byte) {
  int bit;
  crc ^= (uint16_t)((uint16_t)byte << 8);
  for (bit = 0; bit < 8; bit++) crc = (uint16_t)(crc & 0x8000u ? (crc << 1) ^ 0x1021 : crc << 1);
  return crc;
}

static uint16_t crc_of(const char *text, size_t length) {
  uint16_t crc = CRC_START;
  while (length--) crc = crc_add(crc, (uint8_t)*text++);
  return crc;
}

static void put(answer *out, const char *text) {
  while (*text && out->length < sizeof out->text) out->text[out->length++] = *text++;
}

static void put_digits(answer *out, uint32_t value, uint32_t base, int least) {
  char digits[11];
  char *first = digits + 10;
  *first = 0;
  for (; value || least > 0; value /= base, least--) *--first = "0123456789ABCDEF"[value % base];
  put(out, first);
}

static void put_number(answer *out, uint32_t value) {
  put(out, " ");
  put_digits(out, value, 10, 1);
}

static void put_signed(answer *out, int32_t value) {
  put(out, value < 0 ? " -" : " ");
  put_digits(out, value < 0 ? 0u - (uint32_t)value : (uint32_t)value, 10, 1);
}

static void send(const plumbline_console *console, answer *out) {
  uint16_t crc = crc_of(out->text + 1, out->length - 1);
  put(out, "*");
  put_digits(out, crc, 16, 4);
  put(out, "\n");
  console->board->send(out->text, out->length);
}

/* Each take_ function moves on past what it has taken, and returns 0 if that is not there. */
static int take_text(const char **at, const char *text) {
  const char *next = *at;
  while (*text)
    if (*next++ != *text++) return 0;
  *at = next;
  return 1;
}

static int take_digits(const char **at, uint32_t base, int least, int most, uint32_t *value) {
  int taken = 0;
  for (*value = 0; taken < most; taken++, ++*at) {
    char digit = **at;
    if (digit >= '0' && digit <= '9') *value = *value * base + (uint32_t)(digit - '0');
    else if (base == 16 && digit >= 'A' && digit <= 'F') *value = *value * base + (uint32_t)(digit - 'A' + 10);
    else break;
  }
  return taken >= least;
}

static int take_number(const char **at, uint32_t *value) { return take_digits(at, 10, 1, 9, value); }

static int is_only(const char *at, const char *text) { return take_text(&at, text) && !*at; }

static int is_within(const plumbline_board *board, uint32_t offset, uint32_t count) {
  return count >= 1 && count <= MOST_BYTES && offset + count <= board->memory_bytes;
}

/* Each do_ function returns the whole answer, or "" if it has put that out itself. */
static const char *do_read(const plumbline_board *board, const char *at, answer *out) {
  uint8_t bytes[MOST_BYTES];
  uint32_t offset, count, i;
  if (!take_number(&at, &offset) || !take_text(&at, " ") || !take_number(&at, &count) || *at) return "ERR SYNTAX";
  if (!is_within(board, offset, count)) return "ERR RANGE";
  if (!board->read(offset, bytes, count)) return "ERR MEMORY";
  put(out, "DATA ");
  for (i = 0; i < count; i++) put_digits(out, bytes[i], 16, 2);
  return "";
}

static const char *do_write(const plumbline_board *board, const char *at) {
  uint8_t bytes[MOST_BYTES];
  uint32_t offset, byte, count = 0;
  if (!take_number(&at, &offset) || !take_text(&at, " ")) return "ERR SYNTAX";
  while (*at) {
    if (count == MOST_BYTES) return "ERR RANGE";
    if (!take_digits(&at, 16, 2, 2, &byte)) return "ERR SYNTAX";
    bytes[count++] = (uint8_t)byte;
  }
  if (!is_within(board, offset, count)) return "ERR RANGE";
  if (board->is_locked()) return "ERR LOCKED";
  return board->write(offset, bytes, count) ? "OK" : "ERR MEMORY";
}

static const char *do_lock(const plumbline_board *board, const char *at) {
  uint32_t count, wanted, i;
  uint16_t crc = CRC_START;
  uint8_t byte;
  if (!take_number(&at, &count) || !take_text(&at, " ") || !take_digits(&at, 16, 1, 4, &wanted) || *at) return "ERR SYNTAX";
  if (count == 0 || count > board->memory_bytes) return "ERR RANGE";
  for (i = 0; i < count; i++) {
    if (!board->read(i, &byte, 1)) return "ERR MEMORY";
    crc = crc_add(crc, byte);
  }
  if (crc != wanted) return "ERR CRC";
  return board->is_locked() || board->lock() ? "OK" : "ERR MEMORY";
}

static const char *obey(plumbline_console *console, const char *at, answer *out) {
  const plumbline_board *board = console->board;
  if (is_only(at, "ID")) {
    put(out, "ID ");
    put(out, board->chip_id);
    put_number(out, board->memory_bytes);
    put_number(out, board->boot);
    return "";
  }
  if (is_only(at, "START") || is_only(at, "STOP")) {
    console->streaming = (uint8_t)is_only(at, "START");
    return "OK";
  }
  if (is_only(at, "LOCKED")) return board->is_locked() ? "LOCKED 1" : "LOCKED 0";
  if (take_text(&at, "READ ")) return do_read(board, at, out);
  if (take_text(&at, "WRITE ")) return do_write(board, at);
  if (take_text(&at, "LOCK ")) return do_lock(board, at);
  return "ERR UNKNOWN";
}

/* A line that is not whole gets no answer, because its tag cannot be trusted. */
static void hear_line(plumbline_console *console, size_t length) {
  char *line = console->line;
  const char *at;
  uint32_t crc, tag;
  answer out = {"$", 1};
  if (length < 1 + CRC_LENGTH || length >= sizeof console->line || line[0] != '$') return;
  line[length] = 0;
  at = line + length - CRC_LENGTH;
  if (!take_text(&at, "*") || !take_digits(&at, 16, 4, 4, &crc) || crc != crc_of(line + 1, length - 1 - CRC_LENGTH)) return;
  line[length - CRC_LENGTH] = 0;
  at = line + 1;
  if (!take_number(&at, &tag) || !take_text(&at, " ")) return;
  put_digits(&out, tag, 10, 1);
  put(&out, " ");
  at = obey(console, at, &out);
  put(&out, at);
  send(console, &out);
}

void plumbline_console_init(plumbline_console *console, const plumbline_board *board) {
  console->board = board;
  console->length = 0;
  console->count = 0;
  console->streaming = 0;
}

void plumbline_console_receive(plumbline_console *console, uint8_t byte) {
  if (byte == '\n') {
    hear_line(console, console->length);
    console->length = 0;
  } else if (byte != '\r' && console->length < sizeof console->line) {
    console->line[console->length++] = (char)byte;
  }
}

void plumbline_console_sample(plumbline_console *console, int32_t x, int32_t y, int32_t z) {
  answer out = {"$S", 2};
  if (!console->streaming) return;
  put_number(&out, console->count++);
  put_signed(&out, x);
  put_signed(&out, y);
  put_signed(&out, z);
  send(console, &out);
}

void plumbline_console_imu_sample(plumbline_console *console, const int32_t acceleration[3], const int32_t rate[3]) {
  answer out = {"$S", 2};
  if (!console->streaming) return;
  put_number(&out, console->count++);
  for (int i = 0; i < 3; i++) put_signed(&out, acceleration[i]);
  for (int i = 0; i < 3; i++) put_signed(&out, rate[i]);
  send(console, &out);
}
