import type { AnyRecipe } from '@/lib/recipes/recipe';
import type { StoredRecipe } from '@/lib/records/recipes/find';
import { callApi } from '../ui/api';

/** Every page saves a recipe through this, so that none can change what a released recipe locks. */
export const saveFromPage = (recipe: AnyRecipe): Promise<StoredRecipe> =>
  callApi<StoredRecipe>('POST', '/recipes?ifBlockChanges=pilot', recipe);
