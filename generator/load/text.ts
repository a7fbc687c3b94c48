import { readFileSync, statSync } from "node:fs";
import { error, Fault, startOf } from "../model/diagnostic.js";
import { megabytes } from "../model/limits.js";
import { fileSnippet, type Snippet } from "../model/snippet.js";
import { messageOf } from "../model/wording.js";

/** The one place where input is decoded. Later stages see no byte-order mark, and only `\n`. */
export function readText(file: string, mostBytes = Number.POSITIVE_INFINITY): Snippet {
  const bytes = readBytes(file, mostBytes);
  if (isUtf32(bytes)) throw new Fault(error("load/encoding", "This is UTF-32. Save the file as UTF-8.", startOf(file)));
  const encoding = encodingOf(bytes);
  try {
    return fileSnippet(file, new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n"));
  } catch {
    const lossy = fileSnippet(file, new TextDecoder(encoding).decode(bytes));
    const message = `This is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`;
    throw new Fault(error("load/encoding", message, lossy.locate(lossy.text.indexOf("\ufffd"))));
  }
}

function readBytes(file: string, mostBytes: number): Uint8Array {
  try {
    if (statSync(file).size <= mostBytes) return readFileSync(file);
  } catch (thrown) {
    throw new Fault(error("load/unreadable", `Cannot read this file: ${messageOf(thrown)}`, startOf(file)));
  }
  const message = `This file is larger than the limit of ${megabytes(mostBytes)}. Split it.`;
  throw new Fault(error("limit/file-size", message, startOf(file)));
}

function isUtf32([first, second, third, fourth]: Uint8Array): boolean {
  return (first === 0 && second === 0) || (third === 0 && fourth === 0);
}

/** YAML's rule: a byte-order mark, or else the zero byte of an ASCII first character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  return "utf-8";
}
