import { fromNameLines, type NameLines } from './native.js';
import type { CountResult } from './result.js';

/** Which contigs the files and the annotation turned out to share. */
export class ContigMatches {
  private readonly onlyInReads = new Set<string>();
  private readonly isMatched: Uint8Array;
  private latestHeader: NameLines | undefined;

  constructor(private readonly annotationContigs: readonly string[]) {
    this.isMatched = new Uint8Array(annotationContigs.length);
  }

  /** `targets` gives each contig's index in the annotation, or -1. */
  add(header: NameLines, targets: Int32Array): void {
    if (header === this.latestHeader) return;
    this.latestHeader = header;
    const names = targets.includes(-1) ? fromNameLines(header) : [];
    targets.forEach((target, at) => {
      if (target < 0) this.onlyInReads.add(names[at]);
      else this.isMatched[target] = 1;
    });
  }

  unmatched(): CountResult['unmatchedContigs'] {
    return {
      // Files finish in any order, and results must not depend on it.
      inReads: [...this.onlyInReads].sort(),
      inAnnotation: this.annotationContigs.filter((_, at) => !this.isMatched[at]),
    };
  }
}
