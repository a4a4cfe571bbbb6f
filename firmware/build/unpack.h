// Undoes pack.ts, in memory that starts as zeros.
enum { SKIP, ARRAY, ADDRESS, COPY };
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
  for (u32 step; (step = next_number(&packed)) != ARRAY;) {
    u32 kind = step & 3, value = step >> 2;
    if (step == 0) *at++ = next_number(&packed);
    else if (kind == SKIP) at += value;
    else if (kind == ARRAY) *at = value, at += 1 + value;
    else if (kind == ADDRESS) *at = MARK << 16 | (u16)((at[-1] >> 16 == MARK ? at[-1] : 0) + (value >> 1 ^ -(value & 1))), at++;
    else for (u32 *from = at - next_number(&packed); value > 0; value--) *at++ = *from++;
  }
  while (at-- > memory)
    if (*at >> 16 == MARK) *at = (u32)(at + (s16)*at);
}
