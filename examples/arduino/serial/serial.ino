// A Noritake CU20045 on the Arduino's TX pin, with the factory's jumpers: 19200 baud, even parity.
//
//   vfd firmware noritake serial.ino.elf --map rxd=1 --live

const byte ESC = 0x1B, MOVE_CURSOR = 0x48, COLUMNS = 20;

void moveTo(byte row, byte column) {
  Serial.write(ESC);
  Serial.write(MOVE_CURSOR);
  Serial.write(row * COLUMNS + column);
}

void setup() {
  Serial.begin(19200, SERIAL_8E1);
  delay(100);
  Serial.print("Hello over one wire");
}

void loop() {
  moveTo(2, 0);
  Serial.print("Up for ");
  Serial.print(millis() / 1000);
  Serial.print(" s");
  delay(1000);
}
