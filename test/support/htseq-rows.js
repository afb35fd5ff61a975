const SPECIAL_ROWS = {
  __no_feature: 'Unassigned_NoFeatures',
  __ambiguous: 'Unassigned_Ambiguity',
  __too_low_aQual: 'Unassigned_MappingQuality',
  __not_aligned: 'Unassigned_Unmapped',
  __alignment_not_unique: 'Unassigned_MultiMapping',
};

/** A result of one file as the rows that htseq-count prints. */
function toHtseqRows({ matrix, summary: [{ statuses }] }) {
  return Object.fromEntries([
    ...matrix.geneIds.map((id) => [id, matrix.get(id, 0)]),
    ...Object.entries(SPECIAL_ROWS).map(([row, status]) => [row, statuses[status]]),
  ]);
}

module.exports = { toHtseqRows };
