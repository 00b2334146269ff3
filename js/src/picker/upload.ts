// A file's way to the kernel. Jupyter drops a message of over 10 MB without a word, so it goes in
// pieces, each sent once the last has arrived.
import type { Kernel } from "../shared/kernel";
import type { SideName } from "./state";

const PIECE = 2_000_000;

/** Ends when the file has been read, or refused, or `signal` says that another took its place. */
export async function upload(
  kernel: Kernel,
  side: SideName,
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

async function piece(file: File, start: number): Promise<ArrayBuffer> {
  try {
    return await file.slice(start, start + PIECE).arrayBuffer();
  } catch {
    throw new Error(
      `The browser could not read ${file.name}. It may be a folder, or have changed just now.`,
    );
  }
}
