import { route } from '@/lib/http/route';

const answer = 'text/plain; version=0.0.4; charset=utf-8';

export const GET = route(
  { summary: "This station's metrics, for Prometheus", needs: 'monitor', answer },
  async ({ metrics }) => new Response(await metrics(), { headers: { 'content-type': answer } }),
);
