// What a column's heading says that its values are.

const SUBJECT =
  /^(subject|subj|patient|donor|individual|indiv|participant|person|volunteer|animal|mouse|rat|fish|plant|pig|cow|dog|monkey|(bio)?sample|specimen|biopsy|library|pid)$/;
const OTHER_LABEL =
  /^(batch|block|date|lane|run|plate|flowcell|pool|(bio)?rep|replicate|litter|cage|pair|family|site|cent(er|re)|cohort|experiment|group|condition|cluster|(cell)?line|clone|id)$/;
const IDENTIFIER_ENDING = /(?<=...) ?(id|no|nr|num|number|code|name|accession|barcode)$/;
/** `number of lane` counts them, and `reads per sample` is no sample. */
const COUNTING_WORD = /^(n|no|num|number|total) |\bper\b/;

/** The word that says what the column is: `donor` in `DonorID`, but `age` in `donor_age`. */
function headWords(heading: string): string[] {
  const words = heading
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^a-z]+/g, ' ')
    .trim();
  if (COUNTING_WORD.test(words)) return [];
  return [words, words.replace(IDENTIFIER_ENDING, '')].map((each) => each.replace(/.* /, ''));
}

/** Whether the values name who or what was measured, as under `donor` or `Sample Name`. */
export function namesSubjects(heading: string): boolean {
  return headWords(heading).some((word) => SUBJECT.test(word));
}

/** Whether the values are names even if they are numbers, as under `batch` or `patient_no`. */
export function namesLabels(heading: string): boolean {
  const isBatchOf = /^batch[ _.](?!size|effect|score)/i.test(heading);
  return (
    isBatchOf || namesSubjects(heading) || headWords(heading).some((word) => OTHER_LABEL.test(word))
  );
}
