package com.example.tracker;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.*;
import org.springframework.web.server.ResponseStatusException;

@RestController
@RequestMapping("/projects/{projectId}/tasks")
class TaskController {
    enum State { OPEN, DONE }

    record NewTask(
        @NotNull @Size(min = 1, max = 80) String title,
        @NotNull @Min(1) @Max(5) Integer priority,
        State state) {}

    record Task(long id, long projectId, String title, int priority, State state) {}

    private final ProjectController projects;
    private final Map<Long, Task> tasks = new ConcurrentSkipListMap<>();
    private final AtomicLong lastId = new AtomicLong();

    TaskController(ProjectController projects) {
        this.projects = projects;
    }

    @GetMapping
    List<Task> listTasks(@PathVariable long projectId, @RequestParam(required = false) State state) {
        projects.getProject(projectId);
        return tasks.values().stream()
            .filter(task -> task.projectId() == projectId && (state == null || task.state() == state))
            .toList();
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    Task createTask(@PathVariable long projectId, @Valid @RequestBody NewTask body) {
        projects.getProject(projectId);
        return save(lastId.incrementAndGet(), projectId, body);
    }

    @GetMapping("/{taskId}")
    Task getTask(@PathVariable long projectId, @PathVariable long taskId) {
        return listTasks(projectId, null).stream()
            .filter(task -> task.id() == taskId)
            .findFirst()
            .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "No such task"));
    }

    @PutMapping("/{taskId}")
    Task replaceTask(@PathVariable long projectId, @PathVariable long taskId, @Valid @RequestBody NewTask body) {
        return save(getTask(projectId, taskId).id(), projectId, body);
    }

    @DeleteMapping("/{taskId}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void deleteTask(@PathVariable long projectId, @PathVariable long taskId) {
        tasks.remove(getTask(projectId, taskId).id());
    }

    private Task save(long id, long projectId, NewTask body) {
        State state = body.state() == null ? State.OPEN : body.state();
        Task task = new Task(id, projectId, body.title(), body.priority(), state);
        tasks.put(id, task);
        return task;
    }
}
