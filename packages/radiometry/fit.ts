import { Matrix, solve } from 'ml-matrix';
import { polynomial } from './curves.ts';

/** The value that chi-square exceeds once in a hundred times, by degrees of freedom from 1. */
const CHI_SQUARE_99 = [6.63, 9.21, 11.34, 13.28, 15.09, 16.81, 18.48, 20.09];

/** Least squares. The coefficients run from the constant term upwards. */
export function fitPolynomial(xs: readonly number[], ys: readonly number[], order: number): number[] {
  const powers = new Matrix(xs.map((x) => Array.from({ length: order + 1 }, (_, power) => x ** power)));
  return solve(powers, Matrix.columnVector([...ys])).to1DArray();
}

/** The polynomial of lowest order that passes a chi-square test, for up to ten points each uncertain by `sigma`. */
export function fitByChiSquare(
  xs: readonly number[],
  ys: readonly number[],
  sigma: number,
  highestOrder: number,
): number[] {
  for (let order = 1; ; order++) {
    const terms = fitPolynomial(xs, ys, order);
    const chiSquare = xs.reduce((sum, x, at) => sum + ((ys[at] - polynomial(terms, x)) / sigma) ** 2, 0);
    if (order === highestOrder || chiSquare <= CHI_SQUARE_99[xs.length - order - 2]) return terms;
  }
}
