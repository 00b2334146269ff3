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
  close(): void;
}

interface Reply {
  to?: string;
  answer?: unknown;
  error?: string;
}

type Listener = (reply: Reply, buffers: DataView<ArrayBuffer>[]) => void;

interface Messenger {
  send(content: unknown, callbacks: undefined, buffers: ArrayBuffer[]): void;
  on(event: "msg:custom", listener: Listener): void;
  off(event: "msg:custom", listener: Listener): void;
}

/** The kernel behind anywidget's model. A saved page has none. */
export function connect(model: object): Kernel | undefined {
  if (!("send" in model)) return undefined;
  const messenger = model as Messenger;
  const waiting = new Map<string, Listener>();
  const listen: Listener = (reply, buffers) => waiting.get(reply.to ?? "")?.(reply, buffers);
  messenger.on("msg:custom", listen);

  const exchange = ({ bytes, ...request }: Request) =>
    new Promise<[unknown, DataView<ArrayBuffer>[]]>((resolve, reject) => {
      // Every view of a widget hears every reply, so a counter would not tell them apart.
      const id = Math.random().toString(36).slice(2);
      waiting.set(id, ({ answer, error }, buffers) => {
        waiting.delete(id);
        if (error === undefined) resolve([answer, buffers]);
        else reject(new Error(error));
      });
      messenger.send({ ...request, id }, undefined, bytes ? [bytes] : []);
    });
  return {
    ask: async <Answer>(request: Request) => (await exchange(request))[0] as Answer,
    async download(request) {
      const [name, buffers] = await exchange(request);
      saveAs(name as string, new Blob(buffers));
    },
    close: () => messenger.off("msg:custom", listen),
  };
}
