import MemoryMap from 'nrf-intel-hex';

// The files in which a programmer takes and gives a memory.

export const toIntelHex = (base: number, bytes: Uint8Array): string =>
  `${new MemoryMap([[base, bytes]]).asHexString()}\n`;

/** Throws unless the file has every one of the bytes. One that it leaves out is not known to be blank. */
export function fromIntelHex(text: string, base: number, count: number): Uint8Array {
  const [found] = MemoryMap.fromHex(text.trim()).slice(base, count).join().values();
  if (found?.length !== count) throw new Error(`It does not hold all ${count} bytes from 0x${base.toString(16)}`);
  return found;
}

export function fromBinary(bytes: Uint8Array, count: number): Uint8Array {
  if (bytes.length !== count) throw new Error(`It holds ${bytes.length} bytes, and not ${count}`);
  return bytes;
}
