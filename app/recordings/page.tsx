import { RecordingUpload } from '@/components/recordings/upload';
import { page } from '@/components/ui/page';

export const metadata = { title: 'Recordings' };

export default page('export', () => (
  <>
    <h1>Fit a recording</h1>
    <RecordingUpload />
  </>
));
