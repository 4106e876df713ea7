import {
  Boxes,
  Cable,
  ChartLine,
  Cpu,
  Download,
  Factory,
  FileChartLine,
  FlaskConical,
  GitCompare,
  Lightbulb,
  List,
  Medal,
  Microscope,
  Ruler,
  ScanBarcode,
  ScrollText,
  SlidersHorizontal,
  Users,
  type LucideIcon,
} from 'lucide-react';
import type { Key } from '@/lib/core/phrase';
import type { Scope } from '@/lib/roles/roles';

/** The scope decides who is offered a page. An operator is offered no more than the work needs. */
export type Place = [href: string, name: Key, offeredWith: Scope, icon: LucideIcon];

export const JOBS: [title: Key, places: Place[]][] = [
  [
    'navigation.production',
    [
      ['/', 'record.station', 'operate', ScanBarcode],
      ['/plant', 'quality.plant', 'export', Factory],
    ],
  ],
  [
    'navigation.quality',
    [
      ['/line', 'quality.line', 'export', ChartLine],
      ['/findings', 'finding.findings', 'export', Lightbulb],
      ['/compare', 'compare.compare', 'export', GitCompare],
      ['/runs', 'quality.runs', 'read', List],
      ['/units', 'record.units', 'read', Boxes],
      ['/golden', 'record.golden', 'export', Medal],
      ['/fixtures', 'survey.fixtures', 'survey', Ruler],
    ],
  ],
  [
    'navigation.engineering',
    [
      ['/recipes', 'recipes.recipes', 'export', SlidersHorizontal],
      ['/products', 'navigation.newProduct', 'configure', FlaskConical],
      ['/sensors', 'navigation.sensors', 'configure', Cpu],
      ['/recordings', 'navigation.recordings', 'export', FileChartLine],
      ['/inspect', 'navigation.inspect', 'survey', Microscope],
      ['/exports', 'navigation.exports', 'export', Download],
    ],
  ],
  [
    'navigation.system',
    [
      ['/setup', 'navigation.setUp', 'configure', Cable],
      ['/audit', 'navigation.audit', 'audit', ScrollText],
      ['/admin', 'navigation.admin', 'administer', Users],
    ],
  ],
];

/** The operator's screen needs the width, so it has a bar of these in place of the side panel. */
export const ON_THE_BAR = ['/', '/line', '/runs', '/units', '/recipes', '/products'];
