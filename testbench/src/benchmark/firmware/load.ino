// Writes characters without a pause, in the way that WAY chooses.

enum { POLL_BUSY, POLL_STATUS, POLL_STATUS_BY_PORTS, UART };
// The data is on pins 0 to 7, which are port D.
const byte WR_PIN = 8, RD_PIN = 9, A0_PIN = 10, BUSY_PIN = 11;
const byte INPUT_FULL = 0x02;

void setBus(byte mode) {
  for (byte pin = 0; pin < 8; pin++) pinMode(pin, mode);
}

void strobe(byte value) {
  for (byte pin = 0; pin < 8; pin++) digitalWrite(pin, value >> pin & 1);
  digitalWrite(WR_PIN, LOW);
  digitalWrite(WR_PIN, HIGH);
}

byte status() {
  byte value = 0;
  digitalWrite(RD_PIN, LOW);
  for (byte pin = 0; pin < 8; pin++) value |= digitalRead(pin) << pin;
  digitalWrite(RD_PIN, HIGH);
  return value;
}

byte statusByPorts() {
  PORTB &= ~_BV(PB1);
  __builtin_avr_delay_cycles(5);
  const byte value = PIND;
  PORTB |= _BV(PB1);
  return value;
}

void put(byte value) {
  if (WAY == UART) {
    Serial.write(value);
  } else if (WAY == POLL_BUSY) {
    while (digitalRead(BUSY_PIN)) {}
    strobe(value);
  } else {
    digitalWrite(A0_PIN, HIGH);
    while ((WAY == POLL_STATUS ? status() : statusByPorts()) & INPUT_FULL) {}
    digitalWrite(A0_PIN, LOW);
    setBus(OUTPUT);
    strobe(value);
    setBus(INPUT);
  }
}

void setup() {
  PORTB = _BV(PB0) | _BV(PB1);
  DDRB = _BV(PB0) | _BV(PB1) | _BV(PB2);
  if (WAY == POLL_BUSY) setBus(OUTPUT);
  if (WAY == UART) Serial.begin(19200, SERIAL_8E1);
}

void loop() {
  for (byte character = 'A'; character <= 'Z'; character++) put(character);
}
