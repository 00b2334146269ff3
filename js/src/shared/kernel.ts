// Requests to the kernel, which posim_nb/widgets/base.py answers.
import { saveAs } from "./download";

export interface Request {
  ask: string;
  /** Sent in binary, beside the rest. */
  bytes?: ArrayBuffer;
  [detail: string]: unknown;
}

/** A request that the kernel refuses is rejected, with an Error whose message can be shown. */
export interface Kernel {
  ask<Answer>(request: Request): Promise<Answer>;
  /** Saves the file that the kernel answers with. */
  download(request: Request): Promise<void>;
  /** Calls back when the kernel restarts, after which every request is refused. */
  onStop(listener: () => void): void;
  close(): void;
}

export const STOPPED = "The kernel was restarted. Run this cell again.";

interface Reply {
  to?: string;
  answer?: unknown;
  error?: string;
}

type Listener = (reply: Reply, buffers: DataView<ArrayBuffer>[]) => void;

interface Messenger {
  send(content: unknown, callbacks: undefined, buffers: ArrayBuffer[]): void;
  /** "comm_live_update" is Jupyter's: a model's line to the kernel is cut, for good. */
  on(event: "msg:custom" | "comm_live_update", listener: Listener): void;
  off(event: "msg:custom" | "comm_live_update", listener: Listener): void;
}

/** The kernel behind anywidget's model. A saved page has none. */
export function connect(model: object): Kernel | undefined {
  if (!("send" in model)) return undefined;
  const messenger = model as Messenger;
  const waiting = new Map<string, Listener>();
  const listen: Listener = (reply, buffers) => waiting.get(reply.to ?? "")?.(reply, buffers);
  messenger.on("msg:custom", listen);
  const life = new AbortController();
  const stop = () => {
    life.abort();
    for (const answer of [...waiting.values()]) answer({ error: STOPPED }, []);
  };
  messenger.on("comm_live_update", stop);

  const exchange = ({ bytes, ...request }: Request) =>
    new Promise<[unknown, DataView<ArrayBuffer>[]]>((resolve, reject) => {
      // Every view of a widget hears every reply, so a counter would not tell them apart.
      const id = Math.random().toString(36).slice(2);
      waiting.set(id, ({ answer, error }, buffers) => {
        waiting.delete(id);
        if (error === undefined) resolve([answer, buffers]);
        else reject(new Error(error));
      });
      if (life.signal.aborted) stop();
      else messenger.send({ ...request, id }, undefined, bytes ? [bytes] : []);
    });
  return {
    ask: async <Answer>(request: Request) => (await exchange(request))[0] as Answer,
    async download(request) {
      const [name, buffers] = await exchange(request);
      saveAs(name as string, new Blob(buffers));
    },
    onStop: (listener) => life.signal.addEventListener("abort", listener),
    close() {
      messenger.off("msg:custom", listen);
      messenger.off("comm_live_update", stop);
    },
  };
}
