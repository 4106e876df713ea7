import type { ReactNode } from 'react';
import { ApiForm } from '../ui/api-form';
import { Card } from '../ui/layout';

interface Props {
  station: string;
  simulated: boolean;
  recipes: string[];
  offered: string[];
}

export function OfferedCard({ station, simulated, recipes, offered }: Props): ReactNode {
  return (
    <Card
      title={`Recipes that ${station} offers`}
      about={offered.length > 0 ? `It runs only ${offered.join(', ')}.` : 'With none ticked, it offers every recipe.'}
    >
      <ApiForm
        key={offered.join()}
        method="PUT"
        path="/settings/offered"
        fixed={{ station, simulated, was: { recipes: offered } }}
        list="recipes"
        button="Offer these"
      >
        <div className="ticks">
          {recipes.map((name) => (
            <label key={name}>
              <input type="checkbox" name="recipes" value={name} defaultChecked={offered.includes(name)} /> {name}
            </label>
          ))}
        </div>
      </ApiForm>
    </Card>
  );
}
