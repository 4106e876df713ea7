import { useEffect, useRef, useSyncExternalStore, type ReactNode } from 'react';
import { useVoice } from '#voice';
import type { SocketView } from '@/lib/station/socket/view';
import { cueBetween, type Cue } from './cues';

const STORED = 'plumbline-sound';
/** Each note's pitch in Hz and its length in seconds. A pass rises, and a fail is low and long. */
const TUNES: Record<Cue, [number, number][]> = {
  capture: [[1320, 0.06]],
  pass: [
    [880, 0.12],
    [1320, 0.25],
  ],
  fail: [
    [220, 0.3],
    [165, 0.5],
  ],
};

function play(audio: AudioContext, cue: Cue): void {
  const volume = new GainNode(audio, { gain: 0.2 });
  volume.connect(audio.destination);
  let at = audio.currentTime;
  for (const [frequency, seconds] of TUNES[cue]) {
    const note = new OscillatorNode(audio, { frequency, type: cue === 'fail' ? 'square' : 'sine' });
    note.connect(volume);
    note.start(at);
    note.stop((at += seconds));
  }
}

function onStorage(changed: () => void): () => void {
  window.addEventListener('storage', changed);
  return () => window.removeEventListener('storage', changed);
}

/** The switch for the sounds, which this browser remembers, and the sounds themselves. */
export function Sounds({ sockets }: { sockets: SocketView[] }): ReactNode {
  const { say } = useVoice();
  const on = useSyncExternalStore(
    onStorage,
    () => localStorage.getItem(STORED) === 'true',
    () => false,
  );
  const before = useRef(sockets);
  const audio = useRef<AudioContext>(null);
  useEffect(() => {
    const cue = on && cueBetween(before.current, sockets);
    before.current = sockets;
    if (!cue) return;
    audio.current ??= new AudioContext();
    void audio.current.resume();
    play(audio.current, cue);
  }, [on, sockets]);
  const change = (wanted: boolean): void => {
    localStorage.setItem(STORED, String(wanted));
    window.dispatchEvent(new Event('storage'));
  };
  return (
    <label className="tick">
      <input type="checkbox" checked={on} onChange={({ target }) => change(target.checked)} /> {say('screen.sound')}
    </label>
  );
}
