export const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value, name)]));

/** A case that does one job at two sizes. Its batch must give the size, and runs once. */
export function growth(about, sizes, prepare) {
  const [small, large] = sizes.map((size) => size.toLocaleString('en'));
  const contenders = mapValues(
    { [small]: sizes[0], [large]: sizes[1] },
    (size) => () => Object.assign(prepare(size), { operations: size, expected: size }),
  );
  return { ...about, once: true, subject: large, against: [small], contenders };
}
