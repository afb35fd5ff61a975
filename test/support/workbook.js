const { deflateRawSync } = require('node:zlib');
const crc32 = require('crc-32');

/** Little-endian fields of 2 or 4 bytes. */
function fields(sizes, values) {
  return Buffer.concat(
    values.map((value, at) => {
      const bytes = Buffer.alloc(Number(sizes[at]));
      bytes.writeUIntLE(value, 0, bytes.length);
      return bytes;
    }),
  );
}

/** A zip archive. `sizeOf` gives the unpacked size that it declares. */
function zip(files, sizeOf = (content) => content.length) {
  const [body, directory] = [[], []];
  for (const [path, text] of Object.entries(files)) {
    const [name, content] = [Buffer.from(path), Buffer.from(text)];
    const packed = deflateRawSync(content);
    const sizes = [packed.length, sizeOf(content), name.length];
    const entry = fields('222444422', [20, 0, 8, 0, crc32.buf(content) >>> 0, ...sizes, 0]);
    const place = fields('2444', [0, 0, 0, Buffer.concat(body).length]);
    directory.push(fields('42', [0x02014b50, 20]), entry, place, name);
    body.push(fields('4', [0x04034b50]), entry, name, packed);
  }
  const [start, listing] = [Buffer.concat(body), Buffer.concat(directory)];
  const count = Object.keys(files).length;
  const end = fields('4422442', [0x06054b50, 0, count, count, listing.length, start.length, 0]);
  return Buffer.concat([start, listing, end]);
}

/** A workbook whose sheets have this XML, by their names. */
function workbook(sheets, { strings = '', styles = '', sizeOf } = {}) {
  const names = Object.keys(sheets);
  const list = (item) => names.map(item).join('');
  const parts = {
    'xl/workbook.xml': `<workbook><sheets>${list((name, at) => `<sheet name="${name}" r:id="r${at}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${list((_, at) => `<Relationship Id="r${at}" Target="/xl/s${at}.xml"/>`)}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings}</sst>`,
    'xl/styles.xml': `<styleSheet>${styles}</styleSheet>`,
  };
  names.forEach((name, at) => (parts[`xl/s${at}.xml`] = `<worksheet>${sheets[name]}</worksheet>`));
  return zip(parts, sizeOf);
}

module.exports = { workbook };
