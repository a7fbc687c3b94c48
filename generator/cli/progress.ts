/** Work that ends sooner than this says nothing of its steps. A log gets fewer lines than a terminal. */
const QUIET_MS = { terminal: 1000, log: 5000 };
const CLEAR_LINE = "\r\x1b[K";

/** Runs work that reports its steps. A terminal shows the current one on one line, which is cleared at the end. */
export async function withProgress<T>(work: (onProgress: (step: string) => void) => Promise<T>): Promise<T> {
  const { stderr } = process;
  const isTerminal = stderr.isTTY === true && process.env.TERM !== "dumb";
  const start = performance.now();
  let quietUntil = start + (isTerminal ? QUIET_MS.terminal : QUIET_MS.log);
  let isShown = false;
  try {
    return await work((step) => {
      const now = performance.now();
      if (now < quietUntil) return;
      const line = `[${Math.round((now - start) / 1000)} s] ${step}…`;
      stderr.write(isTerminal ? CLEAR_LINE + line : `${line}\n`);
      if (isTerminal) isShown = true;
      else quietUntil = now + QUIET_MS.log;
    });
  } finally {
    if (isShown) stderr.write(CLEAR_LINE);
  }
}
