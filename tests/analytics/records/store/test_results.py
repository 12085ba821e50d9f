from concurrent.futures import ThreadPoolExecutor

from analytics.records.store import Store


def test_a_slot_keeps_its_newest_results(store):
    for number in range(10):
        store.results.put(f"key{number}", "slot", f"body{number}")
    assert [store.results.get(f"key{n}") for n in (1, 2, 9)] == [None, "body2", "body9"]
    assert (store.results.latest("slot"), store.results.latest("other")) == ("body9", None)
    assert store.version() == 0


def test_results_and_work_do_not_wait_for_an_import(store):
    store.results.put("old", "slot", "old")
    with store.writing():
        assert store.results.claim("new", "me", 60)
        store.results.put("new", "slot", "new")
    assert store.results.get("new") == store.results.latest("slot") == "new"


def test_work_and_flags_have_one_owner(store, location):
    stores = [store, Store(location), Store(location)]
    with ThreadPoolExecutor() as pool:
        claims = list(pool.map(lambda s: s.results.claim("fit", str(id(s)), 60), stores))
        firsts = list(pool.map(lambda s: s.once("demo"), stores))
    assert sum(claims) == sum(firsts) == 1
    for other in stores[1:]:
        other.close()


def test_work_is_taken_over_cancelled_and_forgotten(store):
    work = store.results
    assert work.claim("fit", "one", 60) and work.beat("fit", "one", 0.5)
    assert (work.state("fit").status, work.state("fit").progress) == ("running", 0.5)
    assert work.claim("fit", "two", stale_after=-1)
    assert not work.beat("fit", "one", 0.6)
    work.release("fit", "one", "done")
    work.cancel("fit")
    assert not work.beat("fit", "two", None)
    assert work.claim("fit", "three", 60)
    work.release("fit", "three", "failed", "too few samples")
    assert work.state("fit").message == "too few samples"
    work.forget("fit")
    assert work.state("fit") is None
