"""The tables of the file, and how those of an earlier format become them."""

FORMAT = 3
APPLICATION_ID = int.from_bytes(b"OSA ")

_HISTORY = (
    "CREATE TABLE plans (key TEXT PRIMARY KEY, json TEXT NOT NULL)",
    """CREATE TABLE steps (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        workspace TEXT NOT NULL REFERENCES workspaces ON DELETE CASCADE,
        parent INTEGER REFERENCES steps ON DELETE SET NULL DEFERRABLE INITIALLY DEFERRED,
        present INTEGER NOT NULL, name TEXT NOT NULL, time REAL NOT NULL, workspace_name TEXT NOT NULL,
        size INTEGER NOT NULL, memory TEXT NOT NULL,
        dataset TEXT REFERENCES datasets, plans TEXT REFERENCES plans, snapshot TEXT NOT NULL)""",
    "CREATE INDEX steps_of_workspace ON steps (workspace)",
    "CREATE INDEX steps_after ON steps (parent)",
)
_MARK = f"PRAGMA user_version = {FORMAT}"

CREATE = (
    "CREATE TABLE datasets (key TEXT PRIMARY KEY, json TEXT NOT NULL)",
    """CREATE TABLE workspaces (
        id TEXT PRIMARY KEY, name TEXT NOT NULL, time REAL NOT NULL,
        dataset TEXT REFERENCES datasets, snapshot TEXT NOT NULL,
        revision INTEGER NOT NULL, author TEXT NOT NULL)""",
    *_HISTORY,
    """CREATE TABLE scenarios (
        id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE, time REAL NOT NULL,
        dataset TEXT REFERENCES datasets, snapshot TEXT NOT NULL)""",
    """CREATE TABLE jobs (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        workspace TEXT NOT NULL REFERENCES workspaces ON DELETE CASCADE,
        dataset TEXT NOT NULL REFERENCES datasets, owner TEXT NOT NULL, purpose TEXT NOT NULL,
        phase TEXT NOT NULL, started REAL, stopping INTEGER NOT NULL DEFAULT 0,
        wanted INTEGER NOT NULL DEFAULT 1, note TEXT NOT NULL DEFAULT '',
        task TEXT NOT NULL, results TEXT NOT NULL)""",
    "CREATE TABLE memory (key TEXT PRIMARY KEY, value TEXT NOT NULL)",
    f"PRAGMA application_id = {APPLICATION_ID}",
    _MARK,
)

# Formats 1 and 2 kept a plain list, to which Undo added a repeat, and which lacked changes to settings
# until the next solve. So only the first of like states is linked, and the workspace may be a step more.
_STEPS_OF_OLD_HISTORY = """
    WITH states AS (
        SELECT id, workspace, name, time, dataset, snapshot FROM history
        UNION ALL
        SELECT rowid + (SELECT coalesce(max(id), 0) FROM history), id, 'Changes not yet solved', time,
            dataset, snapshot
        FROM workspaces w WHERE NOT EXISTS (
            SELECT 1 FROM history h
            WHERE h.workspace = w.id AND h.dataset IS w.dataset AND h.snapshot = w.snapshot)
    ), twins AS (
        SELECT *, min(id) OVER (PARTITION BY workspace, dataset, snapshot) AS earliest FROM states
    )
    SELECT t.id, t.workspace,
        CASE WHEN t.id = earliest THEN lag(earliest) OVER (PARTITION BY t.workspace ORDER BY t.id) END
            AS parent,
        t.id = earliest AND t.dataset IS w.dataset AND t.snapshot = w.snapshot AS present,
        t.name, t.time, w.name AS workspace_name, length(t.snapshot) AS size, '{}' AS memory,
        t.dataset, NULL AS plans, t.snapshot
    FROM twins t JOIN workspaces w ON w.id = t.workspace"""

UPGRADE = (*_HISTORY, f"INSERT INTO steps {_STEPS_OF_OLD_HISTORY}", "DROP TABLE history", _MARK)

AS_IF_UPGRADED = (
    "CREATE TEMP TABLE plans (key, json)",
    f"CREATE TEMP VIEW steps AS {_STEPS_OF_OLD_HISTORY}",
)
"""For one connection, so that looking at an older file does not change it."""
