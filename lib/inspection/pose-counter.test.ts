import { expect, test } from 'vitest';
import { Random } from '@/hardware/simulator/world/random';
import { add, normalise, scale, sphereLattice } from '../calibration/maths/vector';
import { PoseCounter } from './pose-counter';

test.each([
  ['a quiet sensor', 0.001, 200],
  ['a noisy one', 0.03, 200],
  ['a station that loses most samples', 0.001, 60],
])('each rest counts once, and no turn does, with %s', (_, noiseG, restSamples) => {
  const random = new Random('poses', 1);
  const counter = new PoseCounter(100);
  const take = (g) => counter.add(add(g, random.vector(noiseG)));
  sphereLattice(28).forEach((to, i, all) => {
    for (let k = 0; i > 0 && k < 70; k++) take(normalise(add(scale(all[i - 1], 70 - k), scale(to, k))));
    for (let k = 0; k < restSamples; k++) take(to);
  });
  expect(counter.count).toBe(28);
});
