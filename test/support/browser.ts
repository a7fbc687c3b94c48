import { once } from "node:events";
import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { onTestFinished } from "vitest";
import { IS_THOROUGH } from "./native.js";

const ON_PATH = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));

/** The browser that `CHROMIUM` names or, in a thorough run, the one on the path. Tests that need one are skipped without it. */
export const CHROMIUM = process.env.CHROMIUM || (IS_THOROUGH ? ON_PATH.find((path) => existsSync(path)) : undefined);

const CONTENT_TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
};

async function launchChromium(args = []) {
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath: CHROMIUM, args });
}

/** A blank page that lasts for the current test. `errors` collects what it throws or logs as an error. */
export async function openPage({ args, ...options } = {}) {
  const browser = await launchChromium(args);
  onTestFinished(() => browser.close());
  const page = await browser.newPage(options);
  const errors = [];
  page.on("pageerror", ({ message }) => errors.push(message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  return { page, errors };
}

/** Serves a folder to this machine for the current test, and gives its address. */
export async function serve(folder, headers = {}) {
  const server = createServer(({ url }, response) => {
    const file = join(folder, new URL(url, "http://localhost").pathname.replace(/\/$/, "/index.html"));
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": CONTENT_TYPES[extname(file)] ?? "text/plain", ...headers });
    response.end(readFileSync(file));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  return `http://127.0.0.1:${server.address().port}/`;
}
