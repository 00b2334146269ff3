// A file's way to the kernel. Jupyter drops a message of over 10 MB without a word, so it goes in
// pieces, each sent once the last has arrived.
import type { Kernel } from "../shared/kernel";
import type { SideName } from "./state";

const PIECE = 2_000_000;
export const CERTAIN = 2;

/** Sends a file in pieces, until it is read or refused, or `signal` says that it was replaced. */
export async function upload(
  kernel: Kernel,
  side: SideName | "crosswalk" | "several",
  file: File,
  signal: AbortSignal,
  progress: (sent: number) => void,
): Promise<void> {
  const ticket = await kernel.ask<number | null>({
    ask: "begin",
    side,
    name: file.name,
    size: file.size,
  });
  if (ticket === null) return;
  for (let sent = 0; sent < file.size && !signal.aborted; sent += PIECE) {
    progress(sent);
    const bytes = await piece(file, sent);
    if (!signal.aborted) await kernel.ask({ ask: "piece", side, ticket, bytes });
  }
  if (signal.aborted) return;
  progress(file.size);
  await kernel.ask({ ask: "finish", side, ticket });
}

/** How like a crosswalk a file is, from 0 to CERTAIN. One too large for a message is none. */
export async function likeness(kernel: Kernel, file: File): Promise<number> {
  if (file.size > 4 * PIECE) return 0;
  return kernel.ask<number>({ ask: "likeness", bytes: await piece(file, 0, file.size) });
}

async function piece(file: File, start: number, size = PIECE): Promise<ArrayBuffer> {
  try {
    return await file.slice(start, start + size).arrayBuffer();
  } catch {
    throw new Error(
      `The browser could not read ${file.name}. It may be a folder, or have changed just now.`,
    );
  }
}
