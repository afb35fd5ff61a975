// GFF3 writes a feature that crosses the origin of a circular contig with an end beyond its length.
import type { Annotation } from './annotation.js';
import { NO_NAME } from './name-table.js';
import { attributeOf, Field, fieldOf, rowsIn, spanOf } from './row-log.js';
import type { Scan } from './scan-file.js';
import { Key } from './scan-plan.js';
import { type ColumnType, sharedColumn } from './shared-column.js';

type Columns = Pick<Annotation, 'contigNames' | 'features' | 'extraAttributes'>;

/** By the contig's name, with its escapes and without. */
export function circularLengths(scan: Scan): Map<string, number> {
  const { names } = scan;
  const lengths = new Map<string, number>();
  for (const row of rowsIn([...scan.rows, ...scan.otherRows], scan.width)) {
    const value = attributeOf(row, Key.IsCircular);
    if (value === NO_NAME || names.text(value).toLowerCase() !== 'true') continue;
    const [start, end] = spanOf(row);
    const contig = fieldOf(row, Field.Contig);
    for (const name of start === 1 ? [contig, names.unescaped(contig)] : [])
      lengths.set(names.text(name), end);
  }
  return lengths;
}

/** A feature across the origin becomes two, one on each side, since that is where its reads align. */
export function wrapAtOrigins(columns: Columns, lengths: ReadonlyMap<string, number>): Columns {
  const { contigNames, features, extraAttributes } = columns;
  const lengthOf = contigNames.map((name) => lengths.get(name) ?? Infinity);
  if (lengths.size === 0 || features.end.every((end, at) => end <= lengthOf[features.contig[at]])) {
    return columns;
  }
  const [sources, starts, ends]: number[][] = [[], [], []];
  features.start.forEach((start, at) => {
    const [end, length] = [features.end[at], lengthOf[features.contig[at]]];
    for (const turn of [start <= length ? 0 : [], end > length ? length : []].flat()) {
      sources.push(at);
      starts.push(Math.max(1, start - turn));
      ends.push(turn === 0 ? Math.min(length, end) : end - turn);
    }
  });
  const copy = <Values extends Uint8Array | Uint32Array | Float64Array>(
    like: Values,
    values = sources.map((at) => like[at]),
  ): Values => {
    const shared = sharedColumn(like.constructor as ColumnType<Values>, values.length);
    shared.set(values);
    return shared;
  };
  const { contig, start, end, strand, gene } = features;
  return {
    contigNames,
    features: {
      contig: copy(contig),
      start: copy(start, starts),
      end: copy(end, ends),
      strand: copy(strand),
      gene: copy(gene),
    },
    extraAttributes: extraAttributes.map((each) => ({
      ...each,
      valueOfFeature: copy(each.valueOfFeature),
    })),
  };
}
