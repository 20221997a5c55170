/** Four bits a decimal digit. */
export function toBcd(value: number): number {
  return Number.parseInt(String(value), 16) | 0;
}

/** NaN if a digit is above 9. */
export function fromBcd(pattern: number): number {
  const digits = pattern.toString(16);
  return /^\d+$/.test(digits) ? Number(digits) : Number.NaN;
}

/** Exchanges the two bytes of each word. */
export function swapBytes(value: number): number {
  return ((value & 0x00ff00ff) << 8) | ((value >>> 8) & 0x00ff00ff);
}

export function toGray(value: number): number {
  return value ^ (value >>> 1);
}

export function fromGray(code: number): number {
  let value = 0;
  for (let rest = code; rest !== 0; rest >>>= 1) value ^= rest;
  return value;
}

/** So many hexadecimal digits in capitals. */
export function hexDigits(value: number, count: number): string {
  return (value >>> 0).toString(16).toUpperCase().padStart(count, "0").slice(-count);
}

const scratch = new DataView(new ArrayBuffer(4));

export function floatFromBits(bits: number): number {
  scratch.setInt32(0, bits);
  return scratch.getFloat32(0);
}

export function floatToBits(value: number): number {
  scratch.setFloat32(0, value);
  return scratch.getInt32(0);
}
