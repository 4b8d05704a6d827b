import fc from 'fast-check';
import { formatRatio } from '../../dist/bench/report/text.js';
import { estimate, median, ratioOf, standingOf, verdictOf } from '../../dist/bench/statistics.js';
import { equal, is, ok, tests } from '../helpers.js';

const TRIALS = 300;

/**
 * Made-up comparisons of six rounds of nine turns. Each process has a speed of its own, within
 * `spread`. The machine has slow spells, which fall on both sides, and single turns are disturbed.
 */
function comparisons(trueRatio, spread) {
  const draws = fc.sample(fc.noBias(fc.nat(999_999)), { seed: 1, numRuns: TRIALS * 200 }).values();
  const random = () => draws.next().value / 1e6;
  const sideOf = (spells, cost) =>
    spells.map((turns) => {
      const speed = (1 + spread) ** (2 * random() - 1);
      return turns.map((spell) => cost * speed * spell * (random() < 0.1 ? 3 : 1));
    });
  return Array.from({ length: TRIALS }, () => {
    const spells = Array.from({ length: 6 }, () =>
      Array.from({ length: 9 }, () => (random() < 0.3 ? 2 : 1)),
    );
    return ratioOf(sideOf(spells, trueRatio), sideOf(spells, 1));
  });
}

const shareOf = (ratios, test) => ratios.filter(test).length / ratios.length;
const isClaim = (ratio) => ['more', 'less'].includes(verdictOf(ratio));

tests('the statistics of the benchmark', {
  'equal sides are seldom said to differ, however much the processes do'() {
    for (const spread of [0, 0.05, 0.2, 0.4]) {
      ok(shareOf(comparisons(1, spread), isClaim) < 1 / 24, `with a spread of ${spread}`);
    }
  },

  'a real difference is found, in either direction'() {
    ok(shareOf(comparisons(1.5, 0.1), (ratio) => verdictOf(ratio) === 'more') > 0.95);
    ok(shareOf(comparisons(0.6, 0.1), (ratio) => verdictOf(ratio) === 'less') > 0.95);
  },

  'a difference of a few percent is ignored, even with no noise'() {
    is(shareOf(comparisons(1.04, 0), isClaim), 0);
  },

  'the interval holds the true ratio about 95 times in 100'() {
    const holds = ({ value, margin }) => Math.abs(Math.log(value / 2)) <= Math.log1p(margin);
    const share = shareOf(comparisons(2, 0.2), holds);
    ok(share > 0.91 && share < 0.99, String(share));
  },

  'the margin comes from the rounds, and not from the turns within one'() {
    const steady = (...rounds) => rounds.map((time) => [time, time, time]);
    is(ratioOf(steady(5), steady(10)).margin, null);
    is(verdictOf(ratioOf(steady(6, 14, 10), steady(10, 10, 10))), 'too noisy to tell');
    // The logarithms are 0 and 0.2, so the half width is 12.71 times 0.1.
    is(estimate([1, Math.exp(0.2)]).margin.toFixed(2), Math.expm1(1.271).toFixed(2));
    equal([median([3, 1, 2]), estimate([-4, -2])], [2, { value: -3, margin: null }]);
  },

  'a ratio that its margin swallows is not given as one'() {
    const ratios = [
      [0.8, 0.66],
      [1.04, 0.05],
      [1.5, 0.05],
      [20, 0.66],
      [1, null],
    ];
    equal(
      ratios.map(([value, margin]) => formatRatio({ value, margin })),
      ['too noisy to tell (±66%)', 'no clear difference (±5%)', '1.50× ±5%', '20× ±66%', '1.00×'],
    );
  },

  'a target is met or missed only by the whole interval'() {
    equal(
      [1.5, 2.05, 2.5].map((value) => standingOf({ value, margin: 0.1 }, 2)),
      ['meets', 'is level with', 'MISSES'],
    );
  },
});
