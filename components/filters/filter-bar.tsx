'use client';

import { usePathname, useRouter, useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { wallTime } from '@/lib/core/time-zone';
import { capitalise } from '@/lib/core/voice';
import { isReversed, type RunFilter } from '@/lib/records/filter';
import { causeTitle, measurementTitle } from '@/lib/records/titles';
import { Alert } from '../ui/problem';
import { useSimulatedThroughout } from '../ui/simulated';
import { PeriodPicker } from './period';
import { Pill } from './pill';
import { ValuePicker } from './value-picker';

type Picked = 'lot' | 'station' | 'socket' | 'fixture' | 'operator' | 'recipe' | 'outcome' | 'cause' | 'source';

interface Props {
  filter: RunFilter;
  fields?: Picked[];
  /** Before each name in the query, where a page has two filters. */
  prefix?: string;
  label?: string;
}

const USUAL: Picked[] = ['lot', 'station', 'socket', 'fixture', 'operator', 'recipe', 'source'];
const ONLY_TITLES = {
  production: 'filter.onlyProduction',
  unfinished: 'filter.onlyUnfinished',
  finished: 'filter.onlyFinished',
  completed: 'filter.onlyCompleted',
} as const;

/** One row of pickers. The filter is kept in the address, so that it can be shared. */
export function FilterBar({ filter, fields = USUAL, prefix = '', label }: Props): ReactNode {
  const voice = useVoice();
  const { say, word, figure, timeZone } = voice;
  const router = useRouter();
  const path = usePathname();
  const search = useSearchParams();
  const hasOneSource = useSimulatedThroughout();
  const keyOf = (name: string): string => (name === 'source' ? name : prefix + name);
  const change = (changes: Record<string, string | undefined>): void => {
    const next = new URLSearchParams(search);
    next.delete('after');
    for (const [name, value] of Object.entries(changes))
      if (value === undefined) next.delete(keyOf(name));
      else next.set(keyOf(name), value);
    router.push(`${path}?${next.toString()}`, { scroll: false });
  };
  const clearing = (...names: string[]): (() => void) | undefined =>
    names.some((name) => search.has(keyOf(name)))
      ? () => change(Object.fromEntries(names.map((name) => [name, undefined])))
      : undefined;
  const titleOf = (name: Picked, value: string): string =>
    name === 'cause'
      ? causeTitle(measurementTitle(value, say) === capitalise(value) ? 'error' : 'fail', value, voice)
      : name === 'outcome' || name === 'source'
        ? word(value)
        : value;
  const { from, to, serial, recipeVersion, attempt, only, latest, exceptCause, measured, least, most, source } = filter;
  const [start, end] = [from, to].map((at) => (at ? wallTime(at, timeZone).slice(0, 16).replace(' 00:00', '') : '…'));
  const bounds = [least, most].map((bound) => (bound === undefined ? '' : figure(bound))).join(' … ');
  return (
    <>
      <div className="filters" role="group" aria-label={label ?? say('runs.filter')}>
        <Pill
          bare
          title={say('filter.period')}
          value={from || to ? `${start} → ${end} (${timeZone})` : undefined}
          clear={clearing('from', 'to')}
        >
          {(close) => (
            <PeriodPicker
              period={{ from, to }}
              choose={(period) => {
                close();
                change(period);
              }}
            />
          )}
        </Pill>
        {fields
          .filter((name) => name !== 'source' || !hasOneSource)
          .map((name) => (
            <Pill
              key={name}
              bare={name === 'source'}
              title={word(capitalise(name))}
              value={filter[name] && titleOf(name, filter[name])}
              clear={clearing(name)}
            >
              {(close) => (
                <ValuePicker
                  kind={name}
                  source={source}
                  titleOf={(value) => titleOf(name, value)}
                  choose={(value) => {
                    close();
                    change({ [name]: value });
                  }}
                />
              )}
            </Pill>
          ))}
        {recipeVersion && <Pill title={word('Recipe')} value={`v${recipeVersion}`} clear={clearing('recipeVersion')} />}
        {serial && (
          <Pill
            title={say('record.serial')}
            value={serial.length > 1 ? `× ${serial.length}` : serial[0]}
            clear={clearing('serial')}
          />
        )}
        {attempt && <Pill title={say('filter.attempt')} value="1" clear={clearing('attempt')} />}
        {latest && <Pill title={say('filter.latestAttempt')} value={word(latest)} clear={clearing('latest')} />}
        {only && <Pill bare title={say('quality.runs')} value={say(ONLY_TITLES[only])} clear={clearing('only')} />}
        {exceptCause && (
          <Pill
            title={say('filter.exceptCauses')}
            value={exceptCause.map((cause) => titleOf('cause', cause)).join(', ')}
            clear={clearing('exceptCause')}
          />
        )}
        {measured && (
          <Pill title={measurementTitle(measured, say)} value={bounds} clear={clearing('measured', 'least', 'most')} />
        )}
      </div>
      <Alert>{isReversed(filter) && say('filter.reversedPeriod')}</Alert>
    </>
  );
}
