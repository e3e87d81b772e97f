// An IEE Flip on its parallel bus. It has no BUSY pin, so the sketch polls the status byte. It
// writes a line, reads it back from the display's memory, and prints what it read.
//
//   vfd firmware flip parallel.ino.elf --map d=2,3,4,5,6,7,8,9 --map wr_n=10 --map rd_n=11 --map a0=12
//
// CS is tied low.

const byte D0_PIN = 2, WR_PIN = 10, RD_PIN = 11, A0_PIN = 12;
const byte DATA = LOW, CONTROL = HIGH;
const byte OUTPUT_FULL = 0x01, INPUT_FULL = 0x02;
const byte MOVE_CURSOR = 0x00, READ_AND_ADVANCE = 0x43;
const char GREETING[] = "Hello from an Uno";

// High before it is an output, or the display would see a strobe.
void makeStrobe(byte pin) {
  digitalWrite(pin, HIGH);
  pinMode(pin, OUTPUT);
}

void setBus(byte mode) {
  for (byte bit = 0; bit < 8; bit++) pinMode(D0_PIN + bit, mode);
}

byte readRegister(byte address) {
  byte value = 0;
  digitalWrite(A0_PIN, address);
  digitalWrite(RD_PIN, LOW);
  for (byte bit = 0; bit < 8; bit++) value |= digitalRead(D0_PIN + bit) << bit;
  digitalWrite(RD_PIN, HIGH);
  return value;
}

void writeRegister(byte address, byte value) {
  while (readRegister(CONTROL) & INPUT_FULL) {}
  digitalWrite(A0_PIN, address);
  setBus(OUTPUT);
  for (byte bit = 0; bit < 8; bit++) digitalWrite(D0_PIN + bit, value >> bit & 1);
  digitalWrite(WR_PIN, LOW);
  digitalWrite(WR_PIN, HIGH);
  setBus(INPUT);
}

char readCharacter() {
  writeRegister(CONTROL, READ_AND_ADVANCE);
  while (!(readRegister(CONTROL) & OUTPUT_FULL)) {}
  return readRegister(DATA);
}

void setup() {
  makeStrobe(WR_PIN);
  makeStrobe(RD_PIN);
  pinMode(A0_PIN, OUTPUT);
  Serial.begin(115200);
  delay(510);  // The Flip needs 500 ms after power-up.

  for (const char *next = GREETING; *next; next++) writeRegister(DATA, *next);

  writeRegister(CONTROL, MOVE_CURSOR + 0);
  Serial.print("Read back: ");
  for (byte count = 0; count < strlen(GREETING); count++) Serial.print(readCharacter());
  Serial.println();
}

void loop() {}
