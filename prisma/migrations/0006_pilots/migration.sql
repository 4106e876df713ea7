-- Recipes that are in the records already keep their lock policy.
ALTER TABLE recipes ADD COLUMN pilot boolean NOT NULL DEFAULT false;

CREATE TABLE product_steps (
  id serial PRIMARY KEY,
  recipe text NOT NULL,
  simulated boolean NOT NULL,
  step text NOT NULL,
  notes jsonb NOT NULL,
  created_at timestamptz(3) NOT NULL DEFAULT now()
);
CREATE INDEX product_steps_recipe_idx ON product_steps (recipe);
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON product_steps EXECUTE FUNCTION refuse_change();
