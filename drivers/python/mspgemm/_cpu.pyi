version: str
runnable_paths: int
