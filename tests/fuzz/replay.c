/* Stands in for libFuzzer: passes each file to the entry point, whole and cut short at a few places. */
#include <stdint.h>
#include <stdio.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int main(int argc, char **argv) {
  static uint8_t data[1 << 20];
  for (int i = 1; i < argc; ++i) {
    FILE *file = fopen(argv[i], "rb");
    if (file == NULL) return 1;
    const size_t size = fread(data, 1, sizeof data, file);
    fclose(file);
    printf("%s\n", argv[i]);
    for (size_t part = 0; part <= 50; ++part) LLVMFuzzerTestOneInput(data, size * part / 50);
  }
  return argc > 1 ? 0 : 1;
}
