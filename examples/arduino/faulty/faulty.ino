// A Noritake CU20045 on its parallel bus, with a bug that comes from making a sketch faster.
//
//   vfd firmware noritake faulty.ino.elf --map d=2,3,4,5,6,7,8,9 --map wr_n=10 --map busy=11
//
// The text comes out right, and would on many real modules. But pulseWrite() holds WR low for two
// cycles, or 125 ns, and the module asks for 160.

const byte D0_PIN = 2, WR_PIN = 10, BUSY_PIN = 11;

// Not inlined, so that it keeps its name with Debian's compiler too.
__attribute__((noinline)) void pulseWrite() {
  PORTB &= ~_BV(PB2);  // Pin 10.
  PORTB |= _BV(PB2);
}

void put(byte value) {
  while (digitalRead(BUSY_PIN)) {}
  for (byte bit = 0; bit < 8; bit++) digitalWrite(D0_PIN + bit, value >> bit & 1);
  pulseWrite();
}

void setup() {
  digitalWrite(WR_PIN, HIGH);
  pinMode(WR_PIN, OUTPUT);
  for (byte bit = 0; bit < 8; bit++) pinMode(D0_PIN + bit, OUTPUT);
  for (const char *next = "Too fast"; *next; next++) put(*next);
}

void loop() {}
