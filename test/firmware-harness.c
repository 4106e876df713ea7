/* Each line in: a block in hexadecimal, a serial or "*" (or "+" for the block that follows), x, y, z and a temperature. Each line out: status, clamped, x, y, z. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "plumbline.h"

int main(void) {
  char hex[4096], serial[64];
  float reading[3], temperature_c;
  while (scanf("%4095s %63s %f %f %f %f", hex, serial, reading, reading + 1, reading + 2, &temperature_c) == 6) {
    const size_t size = strlen(hex) / 2;
    uint8_t *bytes = malloc(size);
    plumbline_block block;
    float g[3] = {0, 0, 0};
    for (size_t i = 0; i < size; i++) sscanf(hex + 2 * i, "%2hhx", bytes + i);
    plumbline_status status = plumbline_open(&block, bytes, size, strchr("*+", serial[0]) ? NULL : serial);
    if (status == PLUMBLINE_OK && serial[0] == '+') status = plumbline_open_next(&block, &block, size);
    const int clamped = status == PLUMBLINE_OK && plumbline_apply(&block, reading, temperature_c, g);
    printf("%d %d %.9g %.9g %.9g\n", (int)status, clamped, (double)g[0], (double)g[1], (double)g[2]);
    free(bytes);
  }
  return 0;
}
