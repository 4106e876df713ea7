/* A board for the console's tests. Its UART is standard input and output, and its memory and its pose are files. */
#define _POSIX_C_SOURCE 200809L
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#include "plumbline_console.h"

#define BYTES 256
static uint8_t memory[BYTES + 1];

static int keep(void) {
  FILE *file = fopen("memory", "wb");
  return file && fwrite(memory, sizeof memory, 1, file) == 1 && fclose(file) == 0;
}
static void send(const char *line, size_t length) {
  if (write(1, line, length) < 0) exit(0);
}
static int get(uint32_t offset, uint8_t *bytes, size_t count) { return memcpy(bytes, memory + offset, count) != NULL; }
static int set(uint32_t offset, const uint8_t *bytes, size_t count) { return memcpy(memory + offset, bytes, count) && keep(); }
static int lock(void) { return (memory[BYTES] = 1) && keep(); }
static int is_locked(void) { return memory[BYTES] == 1; }

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Its gains are 1.02, 0.97 and 1.01, and its offsets 100, -60 and 30 counts. */
static int32_t counts(double g, int axis) {
  const double gain[] = {1.02, 0.97, 1.01}, offset[] = {100, -60, 30};
  return (int32_t)(4096 * gain[axis] * g + offset[axis] + 20000.5 + (rand() % 5 + rand() % 5 - 4)) - 20000;
}

int main(void) {
  plumbline_board board = {"C0FFEE01", BYTES, 0, send, get, set, lock, is_locked};
  plumbline_console console;
  double g[3] = {0, 0, 1}, due = seconds();
  board.boot = (uint32_t)getpid();
  memset(memory, 0xFF, sizeof memory);
  plumbline_console_init(&console, &board);
  send("boot: ready\r\n", 13);
  for (;;) {
    struct pollfd input = {0, POLLIN, 0};
    uint8_t bytes[64];
    ssize_t i, count = poll(&input, 1, 2) > 0 ? read(0, bytes, sizeof bytes) : -1;
    if (count == 0) return 0;
    for (i = 0; i < count; i++) plumbline_console_receive(&console, bytes[i]);
    for (; due < seconds(); due += 0.01) {
      FILE *pose = fopen("pose", "r");
      if (pose && fscanf(pose, "%lf %lf %lf", &g[0], &g[1], &g[2]) < 0) send("no pose\n", 8);
      if (pose) fclose(pose);
      const int32_t acceleration[] = {counts(g[0], 0), counts(g[1], 1), counts(g[2], 2)}, rate[] = {7, -8, INT32_MIN};
      /* A recipe with no gyroscope must take both kinds of line. */
      if (console.count % 2) plumbline_console_imu_sample(&console, acceleration, rate);
      else plumbline_console_sample(&console, acceleration[0], acceleration[1], acceleration[2]);
    }
  }
}
