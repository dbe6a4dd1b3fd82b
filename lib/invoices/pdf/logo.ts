/** What pdfkit keeps of an open picture, which its types do not say. */
interface Picture {
  imgData: Uint8Array;
  alphaChannel?: Uint8Array;
  splitAlphaChannel?: () => void;
}

let last: { file: Buffer; layers: Pick<Picture, "imgData" | "alphaChannel"> } | undefined;

/**
 * A picture for `document.image`. pdfkit splits a transparent PNG into colour and opacity for each
 * document, which costs several times as much as all the rest, so the last split is kept.
 */
export function openLogo(document: PDFKit.PDFDocument, bytes: Uint8Array): Buffer {
  const file = Buffer.from(bytes);
  const picture = (document as unknown as { openImage(file: Buffer): Picture }).openImage(file);
  const split = picture.splitAlphaChannel?.bind(picture);
  picture.splitAlphaChannel = () => {
    if (!last?.file.equals(file)) {
      split?.();
      last = { file, layers: { imgData: picture.imgData, alphaChannel: picture.alphaChannel } };
    }
    Object.assign(picture, last.layers);
  };
  return picture as unknown as Buffer;
}
