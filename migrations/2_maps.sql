-- A cache of maps too long to make while answering a request. Any row may be deleted at any time.
CREATE TABLE maps (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  -- Of the request and of the granules that it then covered.
  digest bytea NOT NULL UNIQUE,
  request json NOT NULL,
  wanted_at timestamptz NOT NULL DEFAULT now(),
  -- Each is deflated little-endian float32. Null until it is made.
  layers bytea[],
  error text
);
ALTER TABLE maps ALTER layers SET STORAGE EXTERNAL;
