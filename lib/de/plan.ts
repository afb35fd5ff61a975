// What is to be tested. It needs only the samples, so it can be checked before there are counts.
import { withBlocksFixed } from '../design/blocks.js';
import { checkContrast, checkDesignFits, requireReplicates } from '../design/checks.js';
import { createContrast, pairwiseContrasts } from '../design/create-contrast.js';
import { applyFormula } from '../design/create-design.js';
import type { Contrast, Design, DesignMatrix, SampleTable } from '../design/design.js';
import { droppedContrasts } from '../design/dropped-contrasts.js';
import { columnName, factorsIn, variablesIn } from '../design/level-means.js';
import { DESIGN_OPTIONS, type DesignOptions } from '../design/options.js';
import { invalidOption } from '../errors.js';
import { repeatedNames } from '../matrix/name-lists.js';
import { pickOptions } from '../option-checks.js';
import { text } from '../option-kinds.js';
import { listed } from '../wording.js';
import { checkCanWeighSamples } from './limma/sample-structure.js';
import type { DeOptions } from './options.js';
import { type DeSettings, settingsOf } from './settings.js';

/** One table of results. */
export interface Question {
  readonly name: string;
  readonly description: string;
  /** The null hypothesis is that all of these are zero. */
  readonly tested: readonly Contrast[];
  /** Whose fold change is the table's. */
  readonly shown: Contrast | undefined;
  /** Whether a significant gene differs in the direction of that fold change. */
  readonly isSigned: boolean;
}

export interface Plan {
  readonly design: Design;
  readonly reduced: Design | undefined;
  readonly settings: DeSettings;
  readonly questions: readonly Question[];
}

function isMade(given: DeOptions['design']): given is Design {
  return given instanceof Object && 'modelMatrix' in given;
}

function designFor(
  given: string | Design | DesignMatrix,
  samples: SampleTable,
  options: DesignOptions,
  known: Design['variables'] = [],
): Design {
  if (!isMade(given))
    return applyFormula(given, samples, pickOptions(options, DESIGN_OPTIONS), known);
  checkDesignFits(given, samples);
  return given;
}

function fullDesign(samples: SampleTable, options: DeOptions): Design {
  const idle = Object.keys(DESIGN_OPTIONS).find(
    (name) => options[name as keyof DesignOptions] !== undefined,
  );
  if (idle && isMade(options.design)) {
    throw invalidOption(
      `${idle} cannot change a design that is made already. Give it to createDesign.`,
    );
  }
  return designFor(options.design, samples, options);
}

function reducedDesign(samples: SampleTable, options: DeOptions, full: Design): Design | undefined {
  if (options.reduced === undefined) return undefined;
  // A batch that is a factor in the design must not become a slope in the reduced one.
  const reduced = designFor(
    options.reduced,
    samples,
    { ...options, block: undefined },
    full.variables,
  );
  if (!reduced.block || reduced.block.name === full.block?.name) return reduced;
  throw invalidOption(
    `The reduced design has the block '${reduced.block.name}', which the design lacks. Add it there.`,
  );
}

function contrastsFor(design: Design, { contrasts = [], pairwise }: DeOptions): Contrast[] {
  const made = contrasts.map((given) => {
    if (!(given instanceof Object && 'weights' in given)) return createContrast(design, given);
    checkContrast(design, given);
    if (text.accepts(given.name) && text.accepts(given.description)) return given;
    throw invalidOption('A contrast must come from createContrast, or be a list of weights.');
  });
  if (pairwise) made.push(...pairwiseContrasts(design, pairwise));
  const [repeated] = repeatedNames(made.map(({ name }) => name));
  if (repeated)
    throw invalidOption(`Two contrasts are named ${repeated}. Remove one, or start it with NAME=.`);
  return made;
}

function nothingToTest(design: Design): never {
  if (design.variables.some((variable) => variable.kind === 'covariate' && variable.curve)) {
    throw invalidOption(
      "Say what to test. For a curve, give the design without it as --reduced, such as '~ 1'.",
    );
  }
  const factor = factorsIn(design).at(-1);
  const example = factor
    ? `${columnName(factor)},${factor.levels[1]},${factor.levels[0]}`
    : design.coefficients.at(-1);
  throw invalidOption(
    `Say what to compare, such as --contrast '${example ?? ''}', or give --reduced. ` +
      `The coefficients are ${listed(design.coefficients)}.`,
  );
}

function areParallel({ weights: one }: Contrast, { weights: other }: Contrast): boolean {
  const product = one.reduce((sum, weight, at) => sum + weight * other[at], 0);
  return Math.abs(product) > (1 - 1e-9) * Math.hypot(...one) * Math.hypot(...other);
}

function againstReduced(
  { design, reduced, settings }: Omit<Plan, 'questions'> & { reduced: Design },
  contrasts: readonly Contrast[],
): Question[] {
  const tested = droppedContrasts(design, reduced);
  const test = `The p-values compare the design ${design.formula} with ${reduced.formula}.`;
  const showing = (shown: Contrast, name: string): Question => {
    const isSigned = tested.length === 1 && areParallel(shown, tested[0]);
    const caveat = isSigned ? '' : ' They are not about the fold change alone.';
    return { name, description: `${test}${caveat} ${shown.description}`, tested, shown, isSigned };
  };
  if (contrasts.length > 0) return contrasts.map((shown) => showing(shown, shown.name));
  if (tested.length === 1) return [showing(tested[0], tested[0].name)];
  const name = 'full_vs_reduced';
  // DESeq2 always shows a fold change, and the others one for each coefficient.
  if (settings.method === 'deseq2') return [showing(tested[tested.length - 1], name)];
  return [{ name, description: test, tested, shown: undefined, isSigned: false }];
}

function jointly(tested: readonly Contrast[]): Question {
  if (tested.length < 2)
    throw invalidOption('--joint tests several contrasts together. Give two or more.');
  const names = listed(tested.map(({ name }) => name));
  const description = `The p-values test whether any of ${names} is not zero.`;
  return { name: 'joint', description, tested, shown: undefined, isSigned: false };
}

function singly(shown: Contrast, { alternative }: DeSettings): Question {
  return {
    name: shown.name,
    description: shown.description,
    tested: [shown],
    shown,
    isSigned: alternative !== 'lessAbs',
  };
}

/** The names of the variables that the questions are about. */
export function testedVariables({ design, questions }: Plan): string[] {
  return questions
    .flatMap(({ tested }) => tested)
    .flatMap(
      ({ levels, weights }) =>
        levels?.factor ?? variablesIn(design, weights).map(({ name }) => name),
    );
}

/** How many more columns the design can take, and still leave its variances something to go by. */
export function spareDf({ design, settings }: Pick<Plan, 'design' | 'settings'>): number {
  const { rows, columns } = design.modelMatrix;
  const within = rows - withBlocksFixed(design.modelMatrix, design.block).columns;
  return Math.min(within - 1, rows - columns - (design.block || settings.sampleWeights ? 2 : 1));
}

function checkHasRoom(plan: Pick<Plan, 'design' | 'settings'>): void {
  const { design, settings } = plan;
  if (settings.sampleWeights) checkCanWeighSamples(design);
  const wanted = settings.surrogates;
  if (!wanted || wanted === 'auto') return;
  const most = spareDf(plan);
  if (wanted <= most) return;
  const { rows, columns } = design.modelMatrix;
  throw invalidOption(
    `--surrogates ${wanted} is too many: each takes one of the residual degrees of freedom, and the ` +
      `design '${design.formula}' has only ${rows - columns}, from ${rows} samples. ` +
      (most > 0 ? `Ask for at most ${most}, or for auto.` : 'Leave it out, or add replicates.'),
  );
}

export function planAnalysis(samples: SampleTable, options: DeOptions): Plan {
  const design = fullDesign(samples, options);
  requireReplicates(design);
  const reduced = reducedDesign(samples, options, design);
  const settings = settingsOf(options, design, reduced?.formula);
  const contrasts = contrastsFor(design, options);
  const base = { design, reduced, settings };
  checkHasRoom(base);
  if (reduced) return { ...base, questions: againstReduced({ ...base, reduced }, contrasts) };
  if (contrasts.length === 0) nothingToTest(design);
  return {
    ...base,
    questions: settings.joint
      ? [jointly(contrasts)]
      : contrasts.map((shown) => singly(shown, settings)),
  };
}
