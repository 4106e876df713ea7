/* A unit's side of the Plumbline unit console. C99; no heap and no library calls. docs/stores.md has the protocol. */
#ifndef PLUMBLINE_CONSOLE_H
#define PLUMBLINE_CONSOLE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What your board provides. Each function that returns an int returns 0 if it failed. */
typedef struct {
  const char *chip_id; /* Unique: up to 64 characters, with no space. */
  uint32_t memory_bytes;
  uint32_t boot; /* Different after every reset: a count of boots, or a random number. */
  void (*send)(const char *line, size_t length); /* A whole line, with nothing else in the middle of it. */
  int (*read)(uint32_t offset, uint8_t *bytes, size_t count); /* From the memory itself, not from a copy in RAM. */
  int (*write)(uint32_t offset, const uint8_t *bytes, size_t count); /* Returns once they are durable. They may replace others. */
  int (*lock)(void); /* For ever, and through a reset. */
  int (*is_locked)(void);
} plumbline_board;

typedef struct {
  const plumbline_board *board;
  char line[112];
  size_t length;
  uint16_t count;
  uint8_t streaming;
} plumbline_console;

/* Call all of these from one thread, and none from an interrupt. */
void plumbline_console_init(plumbline_console *console, const plumbline_board *board);

/* Give it each byte that the UART receives, at 115,200 baud, 8N1. */
void plumbline_console_receive(plumbline_console *console, uint8_t byte);

/* Give it each new raw sample, with no calibration applied. It sends them only between START and STOP. */
void plumbline_console_sample(plumbline_console *console, int32_t x, int32_t y, int32_t z);

/* In its place, for an IMU. A turn needs every sample: if you miss one, add one to `count`, so that the station can tell. */
void plumbline_console_imu_sample(plumbline_console *console, const int32_t acceleration[3], const int32_t rate[3]);

#ifdef __cplusplus
}
#endif

#endif
