import barcodes from 'bwip-js/node';
import type { ReactNode } from 'react';
import { socketLabel } from '@/lib/station/socket/together';
import { Card } from '../ui/layout';
import { PrintButton } from './print-button';

const QUIET_ZONE_MODULES = 12;

function pictureOf(text: string): string {
  const svg = barcodes.toSVG({ bcid: 'code128', text, height: 10, paddingwidth: QUIET_ZONE_MODULES, scale: 2 });
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

/** When the page is printed, it is these alone. */
export function SocketLabels({ station, sockets }: { station: string; sockets: string[] }): ReactNode {
  return (
    <Card
      title="Barcodes for the sockets"
      about="Stick each beside its socket. Scanning one chooses that socket for the next unit."
    >
      <div className="socket-labels">
        {sockets.map((name) => (
          <figure key={name} translate="no">
            <img src={pictureOf(socketLabel(name))} alt={socketLabel(name)} />
            <figcaption>
              <strong>{socketLabel(name)}</strong> · {station}
            </figcaption>
          </figure>
        ))}
      </div>
      <PrintButton>Print the barcodes</PrintButton>
    </Card>
  );
}
