/** What stands in decoded text for bytes of a legacy code page. */
export const UNDECODED = "\ufffd";

export const ENCODING_REMEDY = "Save the file as UTF-8.";

function encodingOf([first, second]: Uint8Array): string {
  // Without a mark, UTF-16 shows by the zero half of a first character that is ASCII.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

/**
 * Decodes UTF-8 or UTF-16, with or without a mark, and makes line ends plain. A legacy code page is not guessed at:
 * its characters become `UNDECODED`, which does no harm in a comment and is refused anywhere else.
 */
export function decodeText(bytes: Uint8Array): string {
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  // Old editors end a file with Ctrl-Z.
  return (text.endsWith("\x1a") ? text.slice(0, -1) : text).replace(/\r\n?/g, "\n");
}
