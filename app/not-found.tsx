import type { ReactNode } from 'react';
import { Problem } from '@/components/ui/problem';
import { phrase } from '@/lib/core/phrase';

export default function NotFound(): ReactNode {
  return <Problem reason={phrase('error.thereNothingAddress')} />;
}
