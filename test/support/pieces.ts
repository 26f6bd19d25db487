const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export const textOfPiece = (piece) => (typeof piece === 'string' ? piece : decoder.decode(piece));

export async function textOfPieces(pieces) {
  let text = '';
  for await (const piece of pieces) text += textOfPiece(piece);
  return text;
}
