import { sensorTraits } from '@/hardware/sensors/catalogue';
import type { AnyUnit } from '@/hardware/simulator/bench';
import type { Mounting } from '../calibration/frames';
import { FLAT, gravityAt } from '../calibration/fixtures/pose-sets';
import { angleDeg, RAD_PER_DEG, rotation, scale, transform, type Vec3 } from '../calibration/maths/vector';
import { BUILT_IN_RECIPES, DEFAULT_RECIPE } from '../recipes/built-in';
import type { AnyRecipe } from '../recipes/recipe';
import { planPoses } from '../station/capture/pose-plan';
import type { Prompt } from '../station/socket/view';
import type { CarelessOperator, Laying } from './careless';
import { ROOM_C } from './hands';

// What goes wrong on a line. Each mishap is laid before the scan, and strikes at a moment of its own choosing.

/** A socket is empty for at least this long while one unit is changed for another. */
const EXCHANGE_MS = 1200;
const NOTICE_MS = 3000;
/** About how many prompts a run has besides its poses. */
const WORKING_PROMPTS = 8;
const MS_PER_DAY = 86_400_000;
/** A chip that was soldered a quarter or half a turn out, and one whose x axis the recipe has the wrong way. */
const WRONG_MOUNTINGS: Mounting[] = [
  { x: 'left', y: 'back', z: 'up' },
  { x: 'back', y: 'right', z: 'up' },
  { x: 'back', y: 'left', z: 'up' },
  { x: 'forward', y: 'right', z: 'up' },
];

const always = (): boolean => true;
const isTurned = (recipe: AnyRecipe): boolean =>
  recipe.kind === 'tilt' || (recipe.kind === 'accelerometer' && recipe.poses.kind !== 'fall');
const stagesOf = (recipe: AnyRecipe): number => ('thermal' in recipe && recipe.thermal?.setpointsC.length) || 1;
const isThermal = (recipe: AnyRecipe): boolean => stagesOf(recipe) > 1;
const hasStore = ({ store }: AnyRecipe): boolean => store !== null;
const isPose = ({ kind }: Prompt): boolean => kind === 'pose' || kind === 'turn';

const anyOf = ({ random }: CarelessOperator, count: number): number => Math.floor(count * random.uniform());
const anyPose = (operator: CarelessOperator): number =>
  anyOf(operator, operator.recipe.kind === 'angle' ? 1 : stagesOf(operator.recipe) * planPoses(operator.recipe).length);

/** Handles one pose in this way, and the others properly. */
function atOneTurn(operator: CarelessOperator, slip: (landing: Vec3, turnTo: (to: Vec3) => void) => void): void {
  const { hands, bench } = operator;
  const turnTo = (to: Vec3): void => bench.surroundings.turnTo(to, hands.turnMs);
  let toGo = anyPose(operator);
  hands.slips.turn = (landing) => (toGo-- === 0 ? slip(landing, turnTo) : turnTo(landing));
}

/** Rests the unit somewhere else first, and puts that right if the screen goes on asking. */
function restElsewhere(operator: CarelessOperator, where: (landing: Vec3) => Vec3 | null): void {
  const asked = (): Prompt | undefined => operator.hands.socket.view.activity?.prompt;
  atOneTurn(operator, (landing, turnTo) => {
    const prompt = asked();
    const elsewhere = where(landing);
    if (elsewhere) turnTo(elsewhere);
    operator.later(NOTICE_MS * operator.random.between(1, 2), () => asked() === prompt && turnTo(landing));
  });
}

function exchange(operator: CarelessOperator, unit: AnyUnit = operator.another()): void {
  const { bench } = operator;
  bench.exchange(null);
  operator.later(EXCHANGE_MS, () => bench.exchange(unit));
}

/** A sensor that keeps no sign of a swap, on a unit that has no store, shows one only while the socket is empty. */
const showsQuickSwap = (recipe: AnyRecipe): boolean =>
  recipe.kind === 'angle' || hasStore(recipe) || sensorTraits(recipe.sensor).showsSwaps;

/** Another unit takes the place of the first at the prompt of this number, from 0. Where that can show, it takes no time. */
export const swapAtPrompt = (number: number): Laying => ({
  suits: always,
  lay(operator) {
    const { bench, recipe } = operator;
    operator.atPrompt(number, always, () =>
      showsQuickSwap(recipe) ? bench.exchange(operator.another()) : exchange(operator),
    );
  },
});

const turned = (direction: Vec3, axis: Vec3, degrees: number): Vec3 =>
  transform(rotation(scale(axis, degrees * RAD_PER_DEG)), direction);

const LAYINGS = {
  'scans before seating': {
    suits: always,
    lay(operator) {
      const { hands, bench, random } = operator;
      hands.slips.insert = (scanned) => {
        hands.slips = {};
        bench.insert(operator.another());
        if (random.uniform() < 0.3) bench.exchange(null);
        operator.later(random.between(0, NOTICE_MS), () => exchange(operator, scanned));
      };
    },
  },
  dawdles: { suits: isTurned, lay: (operator) => restElsewhere(operator, () => null) },
  'puts it down flat': { suits: isTurned, lay: (operator) => restElsewhere(operator, () => FLAT) },
  'seats it turned': {
    suits: isTurned,
    lay: (operator) =>
      restElsewhere(operator, (landing) => turned(landing, FLAT, operator.random.pick([90, 180, -90]))),
  },
  'takes the wrong nest': {
    suits: isTurned,
    lay(operator) {
      const { recipe, bench, random } = operator;
      const nests =
        recipe.kind === 'angle' ? [] : planPoses(recipe).flatMap(({ nominal }) => (nominal ? [nominal] : []));
      restElsewhere(operator, (landing) => {
        const others = nests.filter((nest) => angleDeg(nest, landing) > 5);
        return bench.jig.seat(others.length ? random.pick(others) : gravityAt({ pitchDeg: 0, rollDeg: 90 }), random);
      });
    },
  },
  'seats it on a chip of swarf': {
    suits: isTurned,
    lay(operator) {
      const { random } = operator;
      atOneTurn(operator, (landing, turnTo) => turnTo(turned(landing, random.direction(), random.between(0.2, 6))));
    },
  },
  'knocks the jig': {
    suits: isTurned,
    lay(operator) {
      const { bench, random } = operator;
      operator.atPrompt(anyPose(operator), isPose, ({ prompt }) => {
        const bentDeg = random.between(0, 3);
        operator.later(random.between(0, 1500), () => bench.surroundings.ring(0.2));
        if (prompt.kind !== 'pose') return;
        bench.jig.bend(prompt.target, bentDeg);
        operator.afterwards(() => bench.jig.bend(prompt.target, -bentDeg));
      });
    },
  },
  'swaps it between poses': {
    suits: always,
    lay(operator) {
      operator.atPrompt(anyPose(operator), isPose, () =>
        operator.later(operator.random.between(0, 1500), () => exchange(operator)),
      );
    },
  },
  'swaps it at any prompt': {
    suits: always,
    lay: (operator) => swapAtPrompt(anyPose(operator) + anyOf(operator, WORKING_PROMPTS)).lay(operator),
  },
  'swaps it while it soaks': {
    suits: isThermal,
    lay(operator) {
      operator.atPrompt(
        anyOf(operator, stagesOf(operator.recipe)),
        ({ kind }) => kind === 'soak',
        () => operator.later(operator.random.between(0, 50_000), () => exchange(operator)),
      );
    },
  },
  // A parked unit that has no store carries nothing that a station could know it by.
  'swaps it while it is parked': {
    suits: (recipe) => isThermal(recipe) && hasStore(recipe),
    lay(operator) {
      const other = operator.another();
      let visitsToGo = 1 + anyOf(operator, stagesOf(operator.recipe) - 1);
      operator.hands.slips.insert = (scanned) => operator.bench.insert(visitsToGo-- > 0 ? scanned : other);
    },
  },
  'swaps it while the database is slow': {
    suits: hasStore,
    lay(operator) {
      let waitsToGo = anyOf(operator, 5);
      const wait = (): unknown => waitsToGo-- === 0 && operator.bench.exchange(operator.another());
      operator.onDatabaseWait = wait;
      operator.atPrompt(0, ({ kind }) => kind === 'confirm-lock', wait);
    },
  },
  'takes it out of the chamber': {
    suits: isThermal,
    lay: (operator) =>
      operator.atPrompt(anyPose(operator), isPose, () => operator.bench.surroundings.warmTo(ROOM_C, 8000)),
  },
  'changes the recipe': {
    suits: always,
    lay(operator) {
      const { socket } = operator.hands;
      operator.atPrompt(anyPose(operator), isPose, () => {
        const changed = socket.changeSetup({ recipe: DEFAULT_RECIPE });
        operator.afterwards(() => changed.then(() => socket.changeSetup({ recipe: operator.recipe.name })));
      });
    },
  },
  // One pose cannot show that a chip is turned about it.
  'runs another product': {
    suits: (recipe) => recipe.kind === 'accelerometer' && planPoses(recipe).length > 1,
    lay(operator) {
      const { recipe, random } = operator;
      const other = operator.another(
        random.uniform() < 0.5
          ? random.pick(BUILT_IN_RECIPES.filter(({ kind }) => kind === 'accelerometer'))
          : { ...recipe, mounting: random.pick(WRONG_MOUNTINGS) },
      );
      operator.hands.slips.insert = () => operator.bench.insert(other);
    },
  },
  'the clock jumps': {
    suits: always,
    lay(operator) {
      const { clock, random } = operator;
      operator.atPrompt(anyPose(operator), isPose, () => clock.setWrong(MS_PER_DAY * random.between(-2, 2)));
      operator.afterwards(() => clock.setWrong(0));
    },
  },
} satisfies Record<string, Laying>;

export type Mishap = keyof typeof LAYINGS;
export const MISHAPS: Record<Mishap, Laying> = LAYINGS;

export const mishapsFor = (recipe: AnyRecipe): Mishap[] =>
  (Object.keys(MISHAPS) as Mishap[]).filter((mishap) => MISHAPS[mishap].suits(recipe));
