import type { Alias } from '../annotation/aliases.js';
import { fromNameLines, type NameLines } from '../annotation/native.js';
import type { Warning } from '../errors.js';
import { counted, excerpt, grouped } from '../wording.js';
import type { CountResult } from './result.js';

/** Which contigs the files and the annotation turned out to share. */
export class ContigMatches {
  private readonly onlyInReads = new Set<string>();
  private readonly isMatched: Uint8Array;
  private latestHeader: NameLines | undefined;

  private readonly unapplied: Set<Alias>;

  constructor(
    private readonly annotationContigs: readonly string[],
    private readonly aliases: readonly Alias[],
  ) {
    this.unapplied = new Set(aliases);
    this.isMatched = new Uint8Array(annotationContigs.length);
  }

  /** `targets` gives each contig's index in the annotation, or -1. */
  add(header: NameLines, targets: Int32Array): void {
    if (header === this.latestHeader) return;
    this.latestHeader = header;
    const names = targets.includes(-1) || this.unapplied.size > 0 ? fromNameLines(header) : [];
    const targetOf = new Map(
      this.unapplied.size > 0 ? names.map((name, at) => [name, targets[at]]) : [],
    );
    for (const alias of this.unapplied) {
      if (this.annotationContigs[targetOf.get(alias[1]) ?? -1] === alias[0])
        this.unapplied.delete(alias);
    }
    targets.forEach((target, at) => {
      if (target < 0) this.onlyInReads.add(names[at]);
      else this.isMatched[target] = 1;
    });
  }

  /** A list for a whole assembly names many contigs without genes, so those lines get only a notice. */
  unappliedAliases(file: string | undefined): Warning[] {
    if (file === undefined || this.unapplied.size === 0) return [];
    const annotated = new Map(this.annotationContigs.map((name, at) => [name, at]));
    const causeOf = ([own, ofReads]: Alias): string | undefined => {
      if (annotated.has(own) && annotated.has(ofReads))
        return `the annotation has ${excerpt(ofReads)} too`;
      if (annotated.has(ofReads)) return "the annotation's name must come first";
      const at = annotated.get(own);
      if (at === undefined || this.isMatched[at]) return undefined;
      return `the reads have no contig ${excerpt(ofReads)}, or a later line takes it`;
    };
    const lines = [...this.unapplied];
    const alias = lines.find(causeOf) ?? lines[0];
    const cause = causeOf(alias);
    const harmless = annotated.has(alias[0])
      ? `${excerpt(alias[0])} gets its reads from another contig`
      : `the annotation has no contig ${excerpt(alias[0])}`;
    const message =
      `${file}: ${grouped(lines.length)} of ${counted(this.aliases.length, 'line')} had no effect. ` +
      `One is ${excerpt(alias.join(','))}: ${cause ?? harmless}.`;
    const level =
      cause !== undefined || lines.length === this.aliases.length ? 'warning' : 'notice';
    return [{ code: 'ALIASES_NOT_APPLIED', level, message, file }];
  }

  unmatched(): CountResult['unmatchedContigs'] {
    return {
      // Files finish in any order, and results must not depend on it.
      inReads: [...this.onlyInReads].sort(),
      inAnnotation: this.annotationContigs.filter((_, at) => !this.isMatched[at]),
    };
  }
}
