import { RecordingUpload } from '@/components/recordings/upload';
import { page } from '@/components/ui/page';
import { titled } from '@/components/ui/visitor';

export const generateMetadata = titled('navigation.recordings');

export default page('export', () => (
  <>
    <h1>Fit a recording</h1>
    <RecordingUpload />
  </>
));
