// WebAssembly reserves 10 GB of addresses, which a cluster's limit on virtual memory may forbid.
import { TallyseqError } from '../errors.js';

declare const WebAssembly: { Memory: new (limits: { initial: number }) => object };

export const NO_ROOM =
  'needs more virtual memory than the limit (ulimit -v) allows. Raise the limit, or set NODE_OPTIONS=--disable-wasm-trap-handler.';

let hasRoom: boolean | undefined;

export function hasRoomForWebAssembly(): boolean {
  try {
    hasRoom ??= Boolean(new WebAssembly.Memory({ initial: 1 }));
  } catch {
    hasRoom = false;
  }
  return hasRoom;
}

/** `what` is the format that needs it. */
export function checkRoomForWebAssembly(what: string): void {
  if (!hasRoomForWebAssembly()) throw new TallyseqError('OUT_OF_MEMORY', `${what} ${NO_ROOM}`);
}
