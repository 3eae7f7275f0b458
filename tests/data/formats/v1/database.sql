-- A server's database at revision 0001, without its secrets.
BEGIN TRANSACTION;
CREATE TABLE activities (
	id VARCHAR(32) NOT NULL, 
	course_id INTEGER NOT NULL, 
	link TEXT, 
	seed TEXT NOT NULL, 
	terms JSON NOT NULL, 
	line_item TEXT, 
	PRIMARY KEY (id), 
	UNIQUE (course_id, link), 
	FOREIGN KEY(course_id) REFERENCES courses (id) ON DELETE CASCADE
);
INSERT INTO "activities" VALUES('2038e679e93c39ca1ab2d2eb',1,NULL,'bef3475088a88252ad51510c9fd42178','{"format": 1, "title": "Prova", "places": [{"recipe": {"kind": "simplex"}, "points": 10}], "style": "row-zero", "rule": "any", "mode": "graded", "attempts": 2, "deadline": null, "solutions": "after-attempts", "rubric": ""}',NULL);
INSERT INTO "activities" VALUES('2463734631c9f64eb1f337aa',1,'sample','a2a8a98e1f2b1099b06226aaa9684450','{"format": 1, "title": "Prova", "places": [{"recipe": {"kind": "simplex"}, "points": 10}], "style": "row-zero", "rule": "any", "mode": "graded", "attempts": 2, "deadline": null, "solutions": "after-attempts", "rubric": ""}','http://127.0.0.1:43413/items/sample?type_id=1');
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE attempts (
	id INTEGER NOT NULL, 
	paper_id INTEGER NOT NULL, 
	place INTEGER NOT NULL, 
	receipt TEXT NOT NULL, 
	score TEXT NOT NULL, 
	slots JSON NOT NULL, 
	codes JSON NOT NULL, 
	flagged BOOLEAN NOT NULL, 
	created DOUBLE NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (paper_id, receipt), 
	FOREIGN KEY(paper_id) REFERENCES papers (id) ON DELETE CASCADE
);
INSERT INTO "attempts" VALUES(1,1,0,'a','9/10','{"tableaux.0.corner": "0", "tableaux.0.costs.0": "-3", "tableaux.0.costs.1": "-2", "tableaux.0.costs.2": "-4", "tableaux.0.costs.3": "0", "tableaux.0.costs.4": "0", "tableaux.0.costs.5": "0", "tableaux.0.basis.0": "x4", "tableaux.0.rhs.0": "4", "tableaux.0.rows.0.0": "2", "tableaux.0.rows.0.1": "1", "tableaux.0.rows.0.2": "3", "tableaux.0.rows.0.3": "1", "tableaux.0.rows.0.4": "0", "tableaux.0.rows.0.5": "0", "tableaux.0.basis.1": "x5", "tableaux.0.rhs.1": "3", "tableaux.0.rows.1.0": "0", "tableaux.0.rows.1.1": "1", "tableaux.0.rows.1.2": "0", "tableaux.0.rows.1.3": "0", "tableaux.0.rows.1.4": "1", "tableaux.0.rows.1.5": "0", "tableaux.0.basis.2": "x6", "tableaux.0.rhs.2": "5", "tableaux.0.rows.2.0": "-1", "tableaux.0.rows.2.1": "-1", "tableaux.0.rows.2.2": "3", "tableaux.0.rows.2.3": "0", "tableaux.0.rows.2.4": "0", "tableaux.0.rows.2.5": "1", "tableaux.0.enter": "x3", "tableaux.0.leave": "x4", "tableaux.1.corner": "16/3", "tableaux.1.costs.0": "-1/3", "tableaux.1.costs.1": "-2/3", "tableaux.1.costs.2": "0", "tableaux.1.costs.3": "4/3", "tableaux.1.costs.4": "0", "tableaux.1.costs.5": "0", "tableaux.1.basis.0": "x3", "tableaux.1.rhs.0": "4/3", "tableaux.1.rows.0.0": "2/3", "tableaux.1.rows.0.1": "1/3", "tableaux.1.rows.0.2": "1", "tableaux.1.rows.0.3": "1/3", "tableaux.1.rows.0.4": "0", "tableaux.1.rows.0.5": "0", "tableaux.1.basis.1": "x5", "tableaux.1.rhs.1": "3", "tableaux.1.rows.1.0": "0", "tableaux.1.rows.1.1": "1", "tableaux.1.rows.1.2": "0", "tableaux.1.rows.1.3": "0", "tableaux.1.rows.1.4": "1", "tableaux.1.rows.1.5": "0", "tableaux.1.basis.2": "x6", "tableaux.1.rhs.2": "1", "tableaux.1.rows.2.0": "-3", "tableaux.1.rows.2.1": "-2", "tableaux.1.rows.2.2": "0", "tableaux.1.rows.2.3": "-1", "tableaux.1.rows.2.4": "0", "tableaux.1.rows.2.5": "1", "tableaux.1.enter": "x2", "tableaux.1.leave": "x5", "tableaux.2.corner": "22/3", "tableaux.2.costs.0": "-1/3", "tableaux.2.costs.1": "0", "tableaux.2.costs.2": "0", "tableaux.2.costs.3": "4/3", "tableaux.2.costs.4": "2/3", "tableaux.2.costs.5": "0", "tableaux.2.basis.0": "x3", "tableaux.2.rhs.0": "1/3", "tableaux.2.rows.0.0": "2/3", "tableaux.2.rows.0.1": "0", "tableaux.2.rows.0.2": "1", "tableaux.2.rows.0.3": "1/3", "tableaux.2.rows.0.4": "-1/3", "tableaux.2.rows.0.5": "0", "tableaux.2.basis.1": "x2", "tableaux.2.rhs.1": "3", "tableaux.2.rows.1.0": "0", "tableaux.2.rows.1.1": "1", "tableaux.2.rows.1.2": "0", "tableaux.2.rows.1.3": "0", "tableaux.2.rows.1.4": "1", "tableaux.2.rows.1.5": "0", "tableaux.2.basis.2": "x6", "tableaux.2.rhs.2": "7", "tableaux.2.rows.2.0": "-3", "tableaux.2.rows.2.1": "0", "tableaux.2.rows.2.2": "0", "tableaux.2.rows.2.3": "-1", "tableaux.2.rows.2.4": "2", "tableaux.2.rows.2.5": "1", "tableaux.2.enter": "x1", "tableaux.2.leave": "x3", "tableaux.3.corner": "15/2", "tableaux.3.costs.0": "0", "tableaux.3.costs.1": "0", "tableaux.3.costs.2": "1/2", "tableaux.3.costs.3": "3/2", "tableaux.3.costs.4": "1/2", "tableaux.3.costs.5": "0", "tableaux.3.basis.0": "x1", "tableaux.3.rhs.0": "1/2", "tableaux.3.rows.0.0": "1", "tableaux.3.rows.0.1": "0", "tableaux.3.rows.0.2": "3/2", "tableaux.3.rows.0.3": "1/2", "tableaux.3.rows.0.4": "-1/2", "tableaux.3.rows.0.5": "0", "tableaux.3.basis.1": "x2", "tableaux.3.rhs.1": "3", "tableaux.3.rows.1.0": "0", "tableaux.3.rows.1.1": "1", "tableaux.3.rows.1.2": "0", "tableaux.3.rows.1.3": "0", "tableaux.3.rows.1.4": "1", "tableaux.3.rows.1.5": "0", "tableaux.3.basis.2": "x6", "tableaux.3.rhs.2": "17/2", "tableaux.3.rows.2.0": "0", "tableaux.3.rows.2.1": "0", "tableaux.3.rows.2.2": "9/2", "tableaux.3.rows.2.3": "1/2", "tableaux.3.rows.2.4": "1/2", "tableaux.3.rows.2.5": "1", "answer.status": "optimal", "answer.objective": "987", "answer.x.0": "1/2", "answer.x.1": "3", "answer.x.2": "0"}','["misread-solution"]',0,1.79764246245654845234e+09);
CREATE TABLE courses (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	platform_id INTEGER NOT NULL, 
	context TEXT NOT NULL, 
	title TEXT NOT NULL, 
	UNIQUE (platform_id, context), 
	FOREIGN KEY(platform_id) REFERENCES platforms (id) ON DELETE CASCADE
);
INSERT INTO "courses" VALUES(1,1,'c1','Ricerca Operativa');
CREATE TABLE deliveries (
	paper_id INTEGER NOT NULL, 
	score TEXT NOT NULL, 
	error TEXT NOT NULL, 
	version INTEGER NOT NULL, 
	delivered INTEGER NOT NULL, 
	failures INTEGER NOT NULL, 
	due DOUBLE NOT NULL, 
	leased_until DOUBLE NOT NULL, 
	stamp DOUBLE NOT NULL, 
	PRIMARY KEY (paper_id), 
	FOREIGN KEY(paper_id) REFERENCES papers (id) ON DELETE CASCADE
);
INSERT INTO "deliveries" VALUES(1,'9/10','',1,1,0,1.7976424624706943035e+09,0.0,1.79764246279455471031e+09);
CREATE TABLE members (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	course_id INTEGER NOT NULL, 
	subject TEXT NOT NULL, 
	name TEXT NOT NULL, 
	number TEXT NOT NULL, 
	teaches BOOLEAN NOT NULL, 
	UNIQUE (course_id, subject), 
	FOREIGN KEY(course_id) REFERENCES courses (id) ON DELETE CASCADE
);
INSERT INTO "members" VALUES(1,1,'teacher','<teacher>','',1);
INSERT INTO "members" VALUES(2,1,'student','<student>','',0);
CREATE TABLE papers (
	id INTEGER NOT NULL, 
	activity_id VARCHAR(32) NOT NULL, 
	member_id INTEGER NOT NULL, 
	exercises JSON NOT NULL, 
	drafts JSON NOT NULL, 
	override TEXT, 
	PRIMARY KEY (id), 
	UNIQUE (activity_id, member_id), 
	FOREIGN KEY(activity_id) REFERENCES activities (id) ON DELETE CASCADE, 
	FOREIGN KEY(member_id) REFERENCES members (id) ON DELETE CASCADE
);
INSERT INTO "papers" VALUES(1,'2463734631c9f64eb1f337aa',2,'[{"id": "1X9E-QYJ2", "kind": "simplex", "problem": {"sense": "max", "objective": ["3", "2", "4"], "constraints": [{"coefficients": ["2", "1", "3"], "relation": "<=", "rhs": "4"}, {"coefficients": ["0", "1", "0"], "relation": "<=", "rhs": "3"}, {"coefficients": ["-1", "-1", "3"], "relation": "<=", "rhs": "5"}], "bounds": [["0", null], ["0", null], ["0", null]]}, "properties": [], "style": "row-zero", "rule": "any", "start_basis": null}]','{}',NULL);
CREATE TABLE platforms (
	id INTEGER NOT NULL, 
	issuer TEXT NOT NULL, 
	client_id TEXT NOT NULL, 
	settings JSON NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (issuer, client_id)
);
INSERT INTO "platforms" VALUES(1,'http://127.0.0.1:43413','client','{"issuer": "http://127.0.0.1:43413", "client_id": "client", "deployments": ["1"], "auth_url": "http://127.0.0.1:43413/auth", "token_url": "http://127.0.0.1:43413/token", "jwks_url": "http://127.0.0.1:43413/jwks", "extra_origins": ["http://127.0.0.1:43413"]}');
CREATE TABLE seals (
	digest TEXT NOT NULL, 
	paper_id INTEGER NOT NULL, 
	PRIMARY KEY (digest, paper_id), 
	FOREIGN KEY(paper_id) REFERENCES papers (id) ON DELETE CASCADE
);
INSERT INTO "seals" VALUES('deb1a29645dae9374f89816464b4d78a',1);
CREATE TABLE secrets (
	name TEXT NOT NULL, 
	value TEXT NOT NULL, 
	created DOUBLE NOT NULL, 
	PRIMARY KEY (name)
);
CREATE TABLE tickets (
	token TEXT NOT NULL, 
	payload JSON NOT NULL, 
	expires DOUBLE NOT NULL, 
	PRIMARY KEY (token)
);
CREATE INDEX ix_tickets_expires ON tickets (expires);
CREATE INDEX ix_papers_member_id ON papers (member_id);
CREATE INDEX ix_seals_paper_id ON seals (paper_id);
CREATE INDEX ix_deliveries_due ON deliveries (due);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('courses',1);
INSERT INTO "sqlite_sequence" VALUES('members',2);
COMMIT;
