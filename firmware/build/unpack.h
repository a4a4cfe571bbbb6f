// Undoes pack.ts, in memory that starts as zeros.
enum { SKIP, WORD, ADDRESS, COPY };
// Until the end an address is its distance in words from its own place, under this mark. As a float it is a NaN.
enum { MARK = 0x7fc0 };

static u32 next_number(const u8 **packed) {
  u32 value = 0, byte;
  do {
    byte = *(*packed)++;
    value = value << 7 | (byte & 127);
  } while (byte >= 128);
  return value;
}

static void unpack(const u8 *packed, u32 *memory) {
  u32 *at = memory;
  for (u32 step; (step = next_number(&packed)) != 0;) {
    u32 kind = step & 3, value = step >> 2;
    if (kind == SKIP) at += value;
    else if (kind == WORD) *at++ = value ? value : next_number(&packed);
    else if (kind == ADDRESS) *at++ = MARK << 16 | value;
    else for (u32 *from = at - next_number(&packed); value > 0; value--) *at++ = *from++;
  }
  while (at-- > memory)
    if (*at >> 16 == MARK) *at = (u32)(at + ((u16)*at >> 1 ^ -(*at & 1)));
}
