-- The queue's table swings between empty and large faster than its statistics can follow. A plan
-- made while it was empty would read the whole table for every job that is added. The settings
-- leave the planner only nested loops over bitmap scans, which always look a key up.
CREATE FUNCTION queue_jobs(specs json) RETURNS void
LANGUAGE plpgsql STRICT
SET plan_cache_mode = force_generic_plan
SET enable_seqscan = off SET enable_indexscan = off SET enable_indexonlyscan = off
SET enable_hashjoin = off SET enable_mergejoin = off
AS $$
BEGIN
  PERFORM FROM graphile_worker.add_jobs(
    ARRAY(SELECT json_populate_recordset(NULL::graphile_worker.job_spec, specs)));
END
$$;
