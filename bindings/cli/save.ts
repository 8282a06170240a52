import { AtomicFile, type Piece, piecesOf } from "../files/write.js";
import { abandonable, hearSignals } from "./stop.js";

const MS_BETWEEN_PAUSES = 50;

/** Writes a file whole or not at all. Ctrl-C ends the command, and leaves no draft. */
export function save(path: string, content: Piece | Iterable<Piece>): Promise<void> {
  return abandonable(async () => {
    const file = new AtomicFile(path);
    const discard = (): void => void file.discard();
    process.on("exit", discard);
    try {
      let pausedAt = Date.now();
      for (const piece of piecesOf(content)) {
        file.write(piece);
        if (Date.now() < pausedAt + MS_BETWEEN_PAUSES) continue;
        await hearSignals();
        pausedAt = Date.now();
      }
      file.commit();
    } finally {
      discard();
      process.off("exit", discard);
    }
  });
}
