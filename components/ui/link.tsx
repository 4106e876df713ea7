import NextLink from 'next/link';
import type { ComponentProps, ReactNode } from 'react';

/** Every page is made afresh from the records, so fetching one ahead would only load the station. */
export const Link = (props: ComponentProps<typeof NextLink>): ReactNode => <NextLink prefetch={false} {...props} />;
