// What is to be tested. It needs only the samples, so it can be checked before there are counts.
import { checkContrast, checkDesignFits, requireReplicates } from '../design/checks.js';
import { createContrast } from '../design/create-contrast.js';
import { applyFormula } from '../design/create-design.js';
import type { Contrast, Design, SampleTable } from '../design/design.js';
import { droppedContrasts } from '../design/dropped-contrasts.js';
import { columnName, factorsIn } from '../design/level-means.js';
import { DESIGN_OPTIONS, type DesignOptions } from '../design/options.js';
import { invalidOption } from '../errors.js';
import { repeatedNames } from '../matrix/name-lists.js';
import { pickOptions } from '../option-checks.js';
import { text } from '../option-kinds.js';
import { listed } from '../wording.js';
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

function designFor(
  given: string | Design,
  samples: SampleTable,
  options: DesignOptions,
  known: Design['variables'] = [],
): Design {
  if (typeof given === 'string')
    return applyFormula(given, samples, pickOptions(options, DESIGN_OPTIONS), known);
  checkDesignFits(given, samples);
  return given;
}

function fullDesign(samples: SampleTable, options: DeOptions): Design {
  const idle = Object.keys(DESIGN_OPTIONS).find(
    (name) => options[name as keyof DesignOptions] !== undefined,
  );
  if (idle && typeof options.design !== 'string') {
    throw invalidOption(
      `${idle} cannot change a design that is made already. Give it to createDesign.`,
    );
  }
  return designFor(options.design, samples, options);
}

function contrastsFor(design: Design, { contrasts = [] }: DeOptions): Contrast[] {
  const made = contrasts.map((given) => {
    if (!(given instanceof Object && 'weights' in given)) return createContrast(design, given);
    checkContrast(design, given);
    if (text.accepts(given.name) && text.accepts(given.description)) return given;
    throw invalidOption('A contrast must come from createContrast, or be a list of weights.');
  });
  const [repeated] = repeatedNames(made.map(({ name }) => name));
  if (repeated)
    throw invalidOption(`Two contrasts are named ${repeated}. Remove one, or start it with NAME=.`);
  return made;
}

function nothingToTest(design: Design): never {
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

export function planAnalysis(samples: SampleTable, options: DeOptions): Plan {
  const design = fullDesign(samples, options);
  requireReplicates(design);
  // A batch that is a factor in the design must not become a slope in the reduced one.
  const reduced =
    options.reduced === undefined
      ? undefined
      : designFor(options.reduced, samples, options, design.variables);
  const settings = settingsOf(options, reduced?.formula);
  const contrasts = contrastsFor(design, options);
  const base = { design, reduced, settings };
  if (reduced) return { ...base, questions: againstReduced({ ...base, reduced }, contrasts) };
  if (contrasts.length === 0) nothingToTest(design);
  return {
    ...base,
    questions: settings.joint
      ? [jointly(contrasts)]
      : contrasts.map((shown) => singly(shown, settings)),
  };
}
