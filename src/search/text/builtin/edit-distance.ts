/** Insertions, deletions, replacements and swaps of neighbours. Any distance above `most` is given as Infinity. */
export function editDistance(left: readonly string[], right: readonly string[], most: number): number {
  if (Math.abs(left.length - right.length) > most) return Infinity;
  let beforeLast: number[] = [];
  let last = [0];
  for (let column = 1; column <= right.length; column++) last.push(column);

  for (let row = 1; row <= left.length; row++) {
    const current = [row];
    let least = row;
    for (let column = 1; column <= right.length; column++) {
      const replacement = last[column - 1] + (left[row - 1] === right[column - 1] ? 0 : 1);
      let cost = Math.min(replacement, last[column] + 1, current[column - 1] + 1);
      if (row > 1 && column > 1 && left[row - 1] === right[column - 2] && left[row - 2] === right[column - 1]) {
        cost = Math.min(cost, beforeLast[column - 2] + 1);
      }
      current.push(cost);
      least = Math.min(least, cost);
    }
    if (least > most) return Infinity;
    beforeLast = last;
    last = current;
  }
  return last[right.length] <= most ? last[right.length] : Infinity;
}
