import { invalidInput } from '../errors.js';
import { excerpt } from '../wording.js';

/** What RefSeq and GENCODE add to the ID of a gene's second copy, as on Y. */
const COPY = /^([-_]\d+|_PAR_Y)$/;

/** The gene of each transcript, gathered in one way from maps and from annotations. */
export class TranscriptGenes {
  readonly geneOf = new Map<string, string>();
  /** For the transcripts that have a second gene, a message that says so. */
  private readonly clashes = new Map<string, string>();

  /** `source` is for messages: a path, or words. */
  constructor(readonly source: string) {}

  add(transcript: string, gene: string, place = (): string => this.source): void {
    const known = this.geneOf.get(transcript) ?? gene;
    const [shorter, longer] = known.length <= gene.length ? [known, gene] : [gene, known];
    const isCopy = longer.startsWith(shorter) && COPY.test(longer.slice(shorter.length));
    this.geneOf.set(transcript, isCopy ? shorter : known);
    if (known === gene || isCopy || this.clashes.has(transcript)) return;
    this.clashes.set(
      transcript,
      `${place()}: transcript ${excerpt(transcript)} belongs to both ${excerpt(known)} and ` +
        `${excerpt(gene)}. Give a --tx2gene table with one gene for each transcript.`,
    );
  }

  /** Two genes for a transcript matter only if it was quantified. */
  require(transcript: string): string {
    const clash = this.clashes.get(transcript);
    if (clash) throw invalidInput(clash);
    return this.geneOf.get(transcript) ?? '';
  }
}
