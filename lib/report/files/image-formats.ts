// A plot's SVG in the formats that it can be written in.
import { loadPackage } from '../../io/packages.js';
import { checkRoomForWebAssembly } from '../../io/web-assembly.js';

export const IMAGE_FORMATS = ['svg', 'pdf', 'png'] as const;
export type ImageFormat = (typeof IMAGE_FORMATS)[number];

const POINTS_PER_PIXEL = 0.75;
/** 288 dots per inch, unless the picture would then have more than MOST_DOTS. */
const DOTS_PER_PIXEL = 3;
const MOST_DOTS = 40e6;

/** So that the same plot gives the same file. */
const NO_DATE = new Date(0);

/** Parsing them takes longer than most plots do. */
let openFonts: string[] | undefined;
let rasterizerReady: Promise<void> | undefined;

function sizeOf(svg: string): number[] {
  return (/width="(.+?)" height="(.+?)"/.exec(svg) ?? []).slice(1).map(Number);
}

function pdfChunks(svg: string): AsyncIterable<Uint8Array> {
  const { PDFDocument, addSvg, openFont } = loadPackage('pdf');
  const fonts = loadPackage('fonts');
  const [regular, bold] = (openFonts ??= [openFont(fonts.regular), openFont(fonts.bold)]);
  const size = sizeOf(svg).map((pixels) => pixels * POINTS_PER_PIXEL);
  const document = new PDFDocument({
    size,
    font: regular,
    info: { Creator: 'tallyseq', CreationDate: NO_DATE },
  });
  document.registerFont('regular', regular).registerFont('bold', bold);
  addSvg(document, svg, 0, 0, {
    fontCallback: (_: string, isBold: boolean) => (isBold ? 'bold' : 'regular'),
  });
  document.end();
  return document as AsyncIterable<Uint8Array>;
}

async function pngBytes(svg: string): Promise<Uint8Array> {
  checkRoomForWebAssembly('PNG');
  const { initWasm, Resvg, wasm } = loadPackage('png');
  await (rasterizerReady ??= initWasm(wasm));
  const [width, height] = sizeOf(svg);
  const { regular, bold } = loadPackage('fonts');
  const picture = new Resvg(svg, {
    fitTo: {
      mode: 'zoom',
      value: Math.min(DOTS_PER_PIXEL, Math.sqrt(MOST_DOTS / (width * height))),
    },
    font: { fontBuffers: [regular, bold], sansSerifFamily: 'Arimo' },
  });
  const image = picture.render();
  try {
    return image.asPng();
  } finally {
    image.free();
    picture.free();
  }
}

export async function* imageChunks(
  svg: string,
  format: ImageFormat,
): AsyncGenerator<Uint8Array, void> {
  if (format === 'pdf') yield* pdfChunks(svg);
  else yield format === 'png' ? await pngBytes(svg) : Buffer.from(svg);
}
