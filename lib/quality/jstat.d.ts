declare module 'jstat' {
  const jStat: {
    normal: { cdf(x: number, mean: number, deviation: number): number };
    ibeta(x: number, a: number, b: number): number;
    centralF: { cdf(x: number, numerator: number, denominator: number): number };
    studentt: { inv(probability: number, freedom: number): number };
  };
  export default jStat;
}
