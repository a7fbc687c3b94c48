import { readFileSync } from "node:fs";
import { error, Fault, startOf } from "../model/diagnostic.js";
import { fileSnippet, type Snippet } from "../model/snippet.js";
import { messageOf } from "../model/wording.js";

/** The one place where input is decoded. Later stages see no byte-order mark, and only `\n`. */
export function readText(file: string): Snippet {
  const bytes = readBytes(file);
  const encoding = encodingOf(bytes);
  try {
    return fileSnippet(file, new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n"));
  } catch {
    const lossy = fileSnippet(file, new TextDecoder(encoding).decode(bytes));
    const message = `This is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`;
    throw new Fault(error("load/encoding", message, lossy.locate(lossy.text.indexOf("\ufffd"))));
  }
}

function readBytes(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (thrown) {
    throw new Fault(error("load/unreadable", `Cannot read this file: ${messageOf(thrown)}`, startOf(file)));
  }
}

/** YAML's rule: a byte-order mark, or else the zero byte of an ASCII first character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  return "utf-8";
}
