/** Sums its own series, since `Math.sin` can differ between JavaScript engines. */
export function sineAndCosine(radians: number): [sine: number, cosine: number] {
  // Taking out whole quarter turns keeps the small values near a zero crossing precise.
  const turn = radians % (2 * Math.PI);
  const quarters = Math.round(turn / (Math.PI / 2));
  const angle = turn - quarters * (Math.PI / 2);
  let [sine, cosine, term] = [0, 0, 1];
  for (let power = 0; power < 20; power++) {
    const signed = power % 4 < 2 ? term : -term;
    if (power % 2 === 0) cosine += signed;
    else sine += signed;
    term *= angle / (power + 1);
  }
  for (let quarter = 0; quarter < (quarters & 3); quarter++) [sine, cosine] = [cosine, 0 - sine];
  return [sine, cosine];
}
