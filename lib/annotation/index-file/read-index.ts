import { invalidOption, type Warning } from '../../errors.js';
import { quoteShellWords } from '../../shell-words.js';
import type { Input } from '../../io/text-file.js';
import { listed } from '../../wording.js';
import type { Annotation } from '../annotation.js';
import { knownOrders } from '../gene-order.js';
import type { AnnotationReadOptions, FeatureSelection } from '../options.js';
import { hasAttributes, type Lookups, requireAttributes, withDefaults } from '../scan-plan.js';
import { IndexReader } from './container.js';
import type { About, Contents, Rows } from './contents.js';
import { changedSourceWarnings } from './source.js';

type Wish = FeatureSelection & Lookups;

/** The flags that decide which features there are. */
function flagsOf(selection: FeatureSelection): string[] {
  const { featureTypes, geneAttribute } = withDefaults(selection);
  return [
    ['-t', featureTypes.join()],
    ['-g', geneAttribute],
  ].map((words) => quoteShellWords(words));
}

/** How the flags that were given differ from the index's: what it has, and what was asked. */
function* misfits(
  about: About,
  stored: readonly string[],
  wish: Wish,
  { format, encoding }: AnnotationReadOptions,
): Generator<[has: string, asked: string]> {
  if (
    format &&
    format !== about.format &&
    !(hasAttributes(format) && hasAttributes(about.format))
  ) {
    yield [`-F ${about.format}`, `-F ${format}`];
  }
  const wasDecoded = about.encoding ?? about.warnings.some(({ code }) => code === 'READ_AS_LATIN1');
  if (encoding && wasDecoded && encoding !== about.encoding) {
    yield [`--encoding ${about.encoding ?? 'windows-1252'}`, `--encoding ${encoding}`];
  }
  if (!hasAttributes(about.format)) return;
  const { featureTypes = about.featureTypes, geneAttribute = about.geneAttribute } = wish;
  const asked = flagsOf({ featureTypes, geneAttribute });
  for (const [at, has] of flagsOf(about).entries()) if (has !== asked[at]) yield [has, asked[at]];
  const lacking = wish.extraAttributes?.filter((name) => !stored.includes(name)) ?? [];
  if (lacking.length > 0)
    yield [
      `only the attributes ${stored.join()}`,
      quoteShellWords(['--extraAttributes', lacking.join()]),
    ];
}

function requireFit(file: string, about: About, found: readonly [string, string][]): void {
  if (found.length === 0) return;
  const [has, asked] = [0, 1].map((side) => found.map((misfit) => misfit[side]));
  throw invalidOption(
    `The index ${file} was made with ${listed(has)}, so it does not fit ${listed(asked)}. Give -a the ` +
      `annotation itself, ${about.source.name}, or make another index: tallyseq index ${asked.join(' ')} -a ${quoteShellWords([about.source.name])} -o NEW.tsi`,
  );
}

function adoptedFlagsNotices(file: string, about: About, wish: Wish): Warning[] {
  const adopted = flagsOf(about).filter((flag) => !flagsOf(wish).includes(flag));
  if (adopted.length === 0 || !hasAttributes(about.format)) return [];
  const message = `Using ${adopted.join(' ')}, with which the index ${file} was made.`;
  return [{ code: 'OPTIONS_OF_INDEX', level: 'notice', message, file }];
}

/** Leaves out what no selection needs, since that is most of the file. */
function neededOf(contents: Contents, wishes: readonly Wish[]): Contents {
  const { counted, transcriptGenes, transcriptRows } = contents;
  const names = wishes.flatMap(({ extraAttributes = [] }) => extraAttributes);
  const ifAny = <Part>(need: keyof Lookups, part: Part): Part | undefined =>
    wishes.some((wish) => wish[need]) ? part : undefined;
  return {
    ...contents,
    counted: {
      ...counted,
      attributes: Object.fromEntries(
        Object.entries(counted.attributes).filter(([name]) => names.includes(name)),
      ),
      aboutGenes: ifAny('describesGenes', counted.aboutGenes),
    },
    transcriptGenes: ifAny('mapsTranscripts', transcriptGenes),
    transcriptRows: ifAny('keepsTranscripts', transcriptRows),
  };
}

/**
 * What parsing the index's source would give, under the name `file`. A selection that leaves out -t
 * or -g gets the index's.
 */
export async function readIndex(
  file: string,
  input: Input,
  wishes: readonly Wish[],
  options: AnnotationReadOptions,
): Promise<Annotation[]> {
  const reader = new IndexReader(input);
  const header = await reader.header<About>();
  const { about } = header;
  const { format, geneAttribute } = about;
  const references = header.contents as Contents;
  for (const wish of wishes) {
    requireAttributes(file, format, withDefaults(wish));
    requireFit(file, about, [
      ...misfits(about, Object.keys(references.counted.attributes), wish, options),
    ]);
  }
  const contents = await reader.arrays(header, neededOf(references, wishes));
  const { counted, order, contigAliases, transcriptGenes, transcriptRows: parts } = contents;
  knownOrders.set(counted.features, order);
  const ofSource = await changedSourceWarnings(input.file, about.source, options.signal);

  const annotationOf = (
    { attributes, aboutGenes, ...columns }: Rows,
    names: readonly string[] = Object.keys(attributes),
  ): Annotation => ({
    file,
    format,
    ...(hasAttributes(format) && { geneAttribute }),
    ...columns,
    extraAttributes: hasAttributes(format)
      ? names.map((name) => ({ name, ...attributes[name] }))
      : [],
    ...(aboutGenes && { aboutGenes }),
    warnings: [],
  });
  const transcriptRows = parts && {
    exons: annotationOf(parts.exons),
    coding: annotationOf(parts.coding),
    rrna: annotationOf(parts.rrna),
  };
  return wishes.map((wish) => ({
    ...annotationOf(counted, wish.extraAttributes ?? []),
    ...(contigAliases && { contigAliases }),
    ...(transcriptGenes && { transcriptGenes }),
    ...(transcriptRows && { transcriptRows }),
    warnings: [...ofSource, ...adoptedFlagsNotices(file, about, wish), ...about.warnings],
  }));
}
